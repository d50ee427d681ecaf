package bdm.internal.cli.kit.command;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.error.InputException;
import bdm.internal.cli.AllCommands;
import bdm.internal.cli.Bdm;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.option.GlobalOptions;
import bdm.internal.session.Cancellation;
import com.google.gson.Gson;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;

class CommandParserTest {
    private static final List<String> WORDS = List.of(
            "a", "", "\"b c\"", "@d", "e=f,g", "7", "-", "true", "false", "'h'", "--", "-1", "--unknown", "-x=1");

    /** Each parser is used again and again, as in a script, and the quick one also for what it hands to picocli. */
    @Test
    void everyCommandGetsWhatPicocliAloneWouldGiveIt() {
        Random random = new Random(1);
        for (String name : AllCommands.list().names()) {
            CommandParser quick = AllCommands.list().parser(name);
            CommandParser full = AllCommands.list().parser(name);
            List<String> options = List.copyOf(full.spec().optionsMap().keySet());
            int plain = 0;
            for (int i = 0; i < 400; i++) {
                List<String> words = someWords(random, options);
                plain += quick.quick().deal(words).isPresent() ? 1 : 0;
                assertThat(outcome(quick, () -> quick.parse(words)))
                        .as("%s %s", name, words)
                        .isEqualTo(outcome(
                                full, () -> full.parseInFull(full.command().regroup(words))));
            }
            assertThat(plain).as(name).isPositive();
            assertThat(quick.positionalLabels())
                    .containsExactlyInAnyOrderElementsOf(full.spec().positionalParameters().stream()
                            .map(ArgSpec::paramLabel)
                            .toList());
        }
    }

    private static List<String> someWords(Random random, List<String> options) {
        List<String> words = new ArrayList<>();
        for (int count = random.nextInt(6); count > 0; count--) {
            String word = WORDS.get(random.nextInt(random.nextBoolean() ? 2 : WORDS.size()));
            String option = options.isEmpty() ? word : options.get(random.nextInt(options.size()));
            words.addAll(
                    switch (random.nextInt(6)) {
                        case 0 -> List.of(option);
                        case 1 -> List.of(option, word);
                        case 2 -> List.of(option + "=" + word);
                        default -> List.of(word);
                    });
        }
        return words;
    }

    private static String outcome(CommandParser parser, Supplier<List<CommandParser.Given>> parse) {
        try {
            return parse.get() + new Gson().toJson(parser.command());
        } catch (InputException e) {
            return e.getMessage();
        }
    }

    @Test
    void usualCommandsTakeTheShortWay() {
        for (String line : List.of(
                "mw.w 0 1 2",
                "md 0",
                "set d0 1",
                "print 1 - 1",
                "assert 1",
                "step",
                "sleep 1s",
                "run --timeout 10s a.elf --junit=junit.xml b.elf --expect a --expect b",
                "dump flash -o - --no-verify",
                "flash --dry-run a.bin",
                "exec regs --keep-going")) {
            List<String> words = List.of(line.split(" "));
            assertThat(AllCommands.list().parser(words.get(0)).quick().deal(words.subList(1, words.size())))
                    .as(line)
                    .isPresent();
        }
    }

    @Test
    void everyCommandAsksOnlyForWhatCanBeMade() {
        OutputStream nowhere = OutputStream.nullOutputStream();
        Console console = new Console(InputStream.nullInputStream(), nowhere, nowhere, Map.of(), false);
        CommandList commands = AllCommands.list();
        Services services = new Services(
                commands,
                new GlobalOptions(List.of(), commands::has),
                console,
                Output.of(console, false),
                new Cancellation());
        for (String name : commands.names()) {
            Method run = CommandParser.jobOf(commands.parser(name).command());
            assertThat(run.getReturnType()).as(name).isEqualTo(int.class);
            assertThat(services.arguments(run, new Spelling(name))).doesNotContainNull();
        }
    }

    @Test
    void anOptionDoesNotOutliveItsLine() {
        assertThat(Bdm.sim("exec", "assert 1 --message stale; assert 0")
                        .exits(1)
                        .err())
                .doesNotContain("stale");
    }

    @Test
    void anOptionOfTheWholeRunIsExplained() {
        assertThat(Bdm.sim("exec", "wait --files .").exits(2).err()).contains("give it when you start bdm");
    }
}
