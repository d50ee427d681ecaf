package bdm.internal.cli.commands.test;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.semihost.HostFolder;
import bdm.internal.testrun.PassCriteria;
import bdm.internal.testrun.report.ReportFiles;
import bdm.internal.testrun.suite.TestSuite;
import bdm.internal.text.InputFile;
import bdm.internal.text.Numbers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Load, run and judge test programs.",
            "Each starts from a reset. One that lies in flash is flashed first. With one program, the status is"
                    + " its own, or 4 for a crash, or 124 for a timeout. With several, it is 1 if any fails."
        })
@Examples({"bdm --pod sim run --timeout 10s --junit junit.xml build/*.elf", "bdm --pod sim run --expect ready test.elf"
})
public final class RunCommand implements Command {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE[@ADDR]",
            description = "Raw, S-record, Intel HEX, ELF, COFF or a.out.")
    private @Nullable List<String> programs;

    @Option(names = "--timeout", paramLabel = "TIME", description = "Fail a program after this much target time.")
    private @Nullable String timeout;

    @Option(
            names = "--expect",
            paramLabel = "REGEX",
            description = "Pass once a line of output matches. If repeated, each must match.")
    private @Nullable List<String> expected;

    @Option(
            names = "--fail-on",
            paramLabel = "REGEX",
            description = "Fail if a line of output matches. May be repeated.")
    private @Nullable List<String> forbidden;

    @Option(names = "--until", paramLabel = "SYMBOL", description = "Pass on reaching a symbol or an address.")
    private @Nullable String until;

    @Option(
            names = "--fail-at",
            paramLabel = "SYMBOL",
            description = "Fail on reaching a symbol or an address. May be repeated.")
    private @Nullable List<String> failAt;

    @Option(
            names = "--serial",
            paramLabel = "PORT[@BAUD]",
            description = "The computer's port to which a real board's serial output is wired. Default speed: 9600.")
    private @Nullable String serial;

    @Option(names = "--files", paramLabel = "DIR", description = "Let programs use the files in this folder.")
    private @Nullable String files;

    @Option(names = "--junit", paramLabel = "FILE", description = "Write JUnit XML.")
    private @Nullable String junit;

    @Option(names = "--lcov", paramLabel = "FILE", description = "Write line coverage. Simulator only.")
    private @Nullable String lcov;

    @Option(names = "--profile", description = "Show clocks by function, and the deepest stack. Simulator only.")
    private boolean profile;

    @Option(names = "--itrace", paramLabel = "FILE", description = "Log each instruction. Simulator only.")
    private @Nullable String trace;

    @Option(
            names = "--itrace-range",
            paramLabel = "RANGE",
            description = "Log only a function, or START..END without END.")
    private @Nullable String traceRange;

    @Override
    public boolean takePlainWords(List<String> words) {
        programs = words;
        return !words.isEmpty();
    }

    public int run(TargetAccess target, CommandLineBench bench, KnownSymbols symbols, Output output) {
        if (!target.isSimulated() && (lcov != null || profile || trace != null)) {
            throw new InputException((lcov != null ? "--lcov" : profile ? "--profile" : "--itrace")
                    + " needs --pod sim: a pod cannot see which instructions run");
        }
        if (traceRange != null && trace == null) {
            throw new InputException("--itrace-range needs --itrace FILE");
        }
        PassCriteria criteria = new PassCriteria(
                patterns("--expect", expected),
                patterns("--fail-on", forbidden),
                Optional.ofNullable(until),
                orNone(failAt),
                limit());
        HostFolder folder = files == null ? target.files() : HostFolder.of(InputFile.path(files));
        ReportFiles reports = new ReportFiles(junit, lcov, profile, trace, traceRange);
        TestSuite suite = new TestSuite(bench, orNone(programs), criteria, reports);
        Scoreboard scores = new Scoreboard(output, orNone(programs).size());
        try (bench) {
            bench.openSerial(serial, criteria);
            suite.run(folder, output.isJson(), scores::add).ifPresent(symbols::add);
        }
        return scores.finish();
    }

    private Optional<Duration> limit() {
        if (timeout == null) {
            return Optional.empty();
        }
        Duration limit = Numbers.time(timeout);
        if (limit.isZero()) {
            throw new InputException("--timeout must be above zero; leave it out for no limit");
        }
        return Optional.of(limit);
    }

    private static List<Pattern> patterns(String option, @Nullable List<String> texts) {
        List<Pattern> patterns = new ArrayList<>();
        for (String text : orNone(texts)) {
            if (text.isEmpty() || text.contains("\n")) {
                throw new InputException(option + " needs a pattern for one line");
            }
            try {
                patterns.add(Pattern.compile(text));
            } catch (PatternSyntaxException e) {
                throw new InputException(
                        option + " '" + text + "' is no regular expression: " + e.getDescription()
                                + "; put \\Q before text that is meant as it stands",
                        e);
            }
        }
        return patterns;
    }

    private static List<String> orNone(@Nullable List<String> list) {
        return list == null ? List.of() : list;
    }
}
