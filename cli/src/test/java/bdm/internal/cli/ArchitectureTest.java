package bdm.internal.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.testkit.Outside;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final String[] FRONT_ENDS = {"..cli.shell..", "..cli.gdb..", "..cli.web.."};
    private static final Pattern TEST_CODE = Pattern.compile("/test-classes/|-tests\\.jar|/bdm-testkit");
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(
                    location -> !TEST_CODE.matcher(location.toString()).find())
            .importPackages("bdm");

    private static DescribedPredicate<JavaClass> in(String module) {
        return describe(
                "in " + module,
                type -> type.getSource()
                        .map(source -> source.getUri().toString().contains("/" + module + "/target/"))
                        .orElse(false));
    }

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("cli")
                .definedBy(in("cli"))
                .layer("api")
                .definedBy(in("bdm-api"))
                .layer("debugger")
                .definedBy(in("bdm-debugger"))
                .layer("transport")
                .definedBy(in("bdm-transport"))
                .layer("simulator")
                .definedBy(in("cpu32-sim"))
                .layer("formats")
                .definedBy(in("bdm-formats"))
                .layer("seam")
                .definedBy(in("bdm-simulation"))
                .layer("isa")
                .definedBy(in("cpu32-isa"))
                .layer("protocol")
                .definedBy(in("bdm-protocol"))
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("api")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("debugger")
                .mayOnlyAccessLayers("formats", "seam", "isa", "protocol")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("formats", "seam", "isa", "protocol")
                .whereLayer("transport")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("seam")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("isa")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("formats")
                .mayOnlyAccessLayers("protocol")
                .check(PRODUCT);
    }

    @Test
    void noPackageIsInACycle() {
        slices().matching("bdm.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theCommandLineHasItsFloors() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("main")
                .definedBy("bdm.internal.cli")
                .layer("front ends")
                .definedBy(FRONT_ENDS)
                .layer("scripts")
                .definedBy("..cli.script..")
                .layer("commands")
                .definedBy("..cli.commands..")
                .layer("kit")
                .definedBy("..cli.kit..")
                .whereLayer("main")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("front ends")
                .mayOnlyBeAccessedByLayers("main")
                .whereLayer("scripts")
                .mayOnlyBeAccessedByLayers("main", "front ends")
                .whereLayer("commands")
                .mayOnlyBeAccessedByLayers("main")
                .check(PRODUCT);
        slices().matching("..cli.commands.(*)..")
                .should()
                .notDependOnEachOther()
                .check(PRODUCT);
        slices().matching("..cli.(shell|gdb|web)..")
                .should()
                .notDependOnEachOther()
                .check(PRODUCT);
    }

    @Test
    void everyPackageSaysWhatItIsForAndNoNameIsUsedTwice() throws IOException {
        try (Stream<Path> files = Files.walk(Outside.project(""))) {
            List<Path> sources = files.filter(
                            file -> file.toString().replace('\\', '/').matches(".*/src/main/java/bdm/.*\\.java"))
                    .toList();
            assertThat(sources)
                    .isNotEmpty()
                    .allSatisfy(file ->
                            assertThat(file.resolveSibling("package-info.java")).exists());
            assertThat(sources.stream()
                            .map(file -> file.getFileName().toString())
                            .filter(name -> !name.equals("package-info.java")))
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void theProtocolNeedsOnlyTheJdk() {
        classes()
                .that(in("bdm-protocol"))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org.jspecify..",
                        "bdm.error",
                        "bdm.internal.protocol",
                        "bdm.internal.codec",
                        "bdm.internal.link",
                        "")
                .check(PRODUCT);
    }

    /** The launchers put these on the boot class path, from which nothing else can be seen. See Prelinker. */
    @Test
    void theBootJarNeedsNothingOutsideItself() {
        DescribedPredicate<JavaClass> boot = DescribedPredicate.or(
                in("bdm-protocol"),
                in("bdm-simulation"),
                in("bdm-formats"),
                in("bdm-debugger"),
                in("cpu32-isa"),
                in("cpu32-sim"));
        Set<String> bootPackages = new HashSet<>(Object.class.getModule().getPackages());
        bootPackages.addAll(List.of("", "sun.misc", "org.jspecify.annotations", "org.objectweb.asm", "org.tomlj"));
        PRODUCT.that(boot).forEach(type -> bootPackages.add(type.getPackageName()));
        classes()
                .that(boot)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(bootPackages.toArray(new String[0]))
                .check(PRODUCT);
        noClasses()
                .that(DescribedPredicate.not(boot))
                .should()
                .resideInAnyPackage(bootPackages.toArray(new String[0]))
                .check(PRODUCT);
    }

    @Test
    void theSimulatorDoesNotShareTheHostsReadingOfTheProtocol() {
        noClasses()
                .that(in("cpu32-sim"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("bdm.internal.codec", "bdm.internal.link")
                .check(PRODUCT);
    }

    @Test
    void librariesNeitherPrintNorExit() {
        noClasses()
                .that(DescribedPredicate.not(in("cli")))
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }

    @Test
    void theDebuggerWaitsOnlyThroughThePod() {
        noClasses()
                .that(in("bdm-debugger").or(in("bdm-protocol")))
                .should()
                .callMethodWhere(describe(
                        "a sleep", call -> List.of("sleep", "parkNanos").contains(call.getName())))
                .check(PRODUCT);
    }

    @Test
    void onlyTheLibraryIsOutsideInternal() {
        classes()
                .should()
                .resideInAnyPackage("bdm.internal..", "bdm.api", "bdm.error")
                .check(PRODUCT);
    }

    @Test
    void thePromisedApiShowsNoInternalType() {
        List<String> shown = PRODUCT.stream()
                .filter(type -> !type.getPackageName().startsWith("bdm.internal"))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName)
                .toList();
        assertThat(shown).isNotEmpty().noneMatch(name -> name.contains("bdm.internal"));
    }
}
