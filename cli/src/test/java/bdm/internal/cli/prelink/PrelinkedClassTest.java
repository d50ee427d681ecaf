package bdm.internal.cli.prelink;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.testkit.Outside;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PrelinkedClassTest {
    /** Loads the project's classes and ASM's afresh, prelinked. */
    private static final class PrelinkingLoader extends ClassLoader {
        private final Map<String, byte[]> made = new HashMap<>();

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith("bdm.") && !name.startsWith("org.objectweb.")) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            String file = name.replace('.', '/');
            if (!made.containsKey(file)) {
                try (InputStream in = getResourceAsStream(file + ".class")) {
                    made.putAll(PrelinkedClass.of(OldClassFile.upgrade(in.readAllBytes())));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
            return defineClass(name, made.get(file), 0, made.get(file).length);
        }
    }

    /** Every form of lambda, method reference and record component, each giving a result to compare. */
    public static final class Forms implements Supplier<List<Object>> {
        private record All(boolean z, byte b, char c, short s, int i, long j, float f, double d, String t) {}

        private record Empty() {}

        private interface Wide {
            double apply(long a, int b, double c, String d);

            default Supplier<String> fromDefault(long n) {
                return () -> hidden() + n;
            }

            private String hidden() {
                return "" + apply(1, 2, 3, "");
            }
        }

        private int calls;

        private long count(long by) {
            return calls += (int) by;
        }

        private static double half(double value) {
            return value / 2;
        }

        private static float rough(float value) {
            return value;
        }

        @Override
        public List<Object> get() {
            List<Object> results = new ArrayList<>();
            long big = 1L << 40;
            double fraction = 0.25;
            Wide wide = (a, b, c, d) -> a + b * c + d.length() + big + fraction + calls;
            results.add(wide.apply(5, 6, 7, "eight"));
            results.add(wide.fromDefault(big).get());
            Consumer<Integer> dropsLong = this::count;
            dropsLong.accept(3);
            results.add(((Function<Character, Long>) this::count).apply('a'));
            results.add(((IntFunction<Object>) this::count).apply(-1));
            results.add(((IntToDoubleFunction) Forms::half).applyAsDouble(3));
            results.add(((IntToDoubleFunction) Forms::rough).applyAsDouble(16_777_217));
            results.add(((LongToDoubleFunction) Forms::half).applyAsDouble(big));
            results.add(((LongToDoubleFunction) Forms::rough).applyAsDouble(big + 1));
            results.add(((ToDoubleFunction<Float>) Forms::half).applyAsDouble(1.5f));
            results.add(((ToLongFunction<String>) String::length).applyAsLong("four"));
            results.add(((ToIntFunction<String>) Map.of("a", 1)::get).applyAsInt("a"));
            results.add(((Predicate<String>) Map.of("a", true)::get).test("a"));
            results.add(((BiFunction<List<String>, Integer, String>) List::get).apply(List.of("x", "y"), 1));
            results.add(((Function<String, StringBuilder>) StringBuilder::new).apply("new") + "");
            results.add(((IntFunction<long[]>) long[]::new).apply(2).length);
            results.add(((IntSupplier) "bound"::length).getAsInt());
            results.add(((Supplier<Empty>) Empty::new).get().hashCode());
            Set<Runnable> constants = new HashSet<>();
            for (int i = 0; i < 2; i++) {
                constants.add(() -> {});
            }
            results.add(constants.size());
            results.add(pollutedCall());
            compareRecords(results);
            return results;
        }

        @SuppressWarnings({"unchecked", "rawtypes"})
        private static String pollutedCall() {
            try {
                return "" + ((Function) (Function<String, String>) String::valueOf).apply(1);
            } catch (ClassCastException e) {
                return "refused";
            }
        }

        private static void compareRecords(List<Object> results) {
            List<All> records = new ArrayList<>();
            for (int odd = 0; odd <= 10; odd++) {
                records.add(new All(
                        odd == 1,
                        (byte) (odd == 2 ? -1 : 1),
                        odd == 3 ? '\uFFFF' : 'c',
                        (short) (odd == 4 ? -1 : 1),
                        odd == 5 ? -1 : 1,
                        odd == 6 ? 1L << 32 : 0,
                        odd == 7 ? 0 : Float.NaN,
                        odd == 8 ? -0.0 : 0.0,
                        odd == 9 ? null : new String("text")));
            }
            for (All one : records) {
                results.add(one.hashCode() + " " + one);
                records.forEach(other -> results.add(one.equals(other)));
                Arrays.asList(null, "text").forEach(other -> results.add(one.equals((Object) other)));
            }
            results.add(new Empty().equals(new Empty()));
        }
    }

    @Test
    void prelinkedCodeGivesWhatJavasOwnLinkingGives() throws ReflectiveOperationException {
        PrelinkingLoader loader = new PrelinkingLoader();
        Supplier<?> forms = (Supplier<?>)
                loader.loadClass(Forms.class.getName()).getConstructor().newInstance();
        assertThat(forms.get()).isEqualTo(new Forms().get());
        assertThat(loader.made.keySet())
                .filteredOn(name -> name.contains("$$Lambda"))
                .hasSizeGreaterThan(18);
    }

    /** Java does not verify what is on its boot class path, so that is done here. Reflection makes it link a class. */
    @Test
    void everyClassOfTheProgramIsStillValid() throws IOException, ClassNotFoundException {
        PrelinkingLoader loader = new PrelinkingLoader();
        try (Stream<Path> files = Files.walk(Outside.project(""))) {
            for (Path file : files.toList()) {
                String path = file.toString().replace('\\', '/');
                if (path.matches(".*/src/main/java/bdm/.*/\\w+\\.java") && !path.contains("/bdm-testkit/")) {
                    String name =
                            path.replaceAll(".*/src/main/java/|\\.java$", "").replace('/', '.');
                    assertThat(loader.loadClass(name).getNestMembers()).isNotEmpty();
                }
            }
        }
        assertThat(loader.made).hasSizeGreaterThan(2000);
        for (String name : List.copyOf(loader.made.keySet())) {
            assertThat(loader.loadClass(name.replace('/', '.')).getDeclaredConstructors())
                    .isNotNull();
        }
    }

    @Test
    void anUpgradedAsmWritesTheSameCode() throws IOException, ReflectiveOperationException {
        PrelinkingLoader loader = new PrelinkingLoader();
        Method prelink = loader.loadClass(PrelinkedClass.class.getName()).getDeclaredMethod("of", byte[].class);
        prelink.setAccessible(true);
        assertThat(prelink.invoke(null, (Object) forms()))
                .usingRecursiveComparison()
                .isEqualTo(PrelinkedClass.of(forms()));
        assertThat(loader.made.get("org/objectweb/asm/ClassReader")[7]).isGreaterThanOrEqualTo((byte) 51);
    }

    private static byte[] forms() throws IOException {
        try (InputStream in = Forms.class.getResourceAsStream("PrelinkedClassTest$Forms.class")) {
            return in.readAllBytes();
        }
    }

    @Test
    void aSecondPassChangesNothing() throws IOException {
        String name = Forms.class.getName().replace('.', '/');
        byte[] once = PrelinkedClass.of(forms()).get(name);
        assertThat(PrelinkedClass.of(once)).containsOnlyKeys(name).containsEntry(name, once);
    }
}
