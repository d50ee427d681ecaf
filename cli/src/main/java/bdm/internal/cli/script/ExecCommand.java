package bdm.internal.cli.script;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {"Run several commands on one connection: exec 'CMD; CMD'.", "`help script` gives the language."})
@Examples("bdm exec 'mw.l 0x1000 1; md.l 0x1000 4'")
public final class ExecCommand implements Command {
    @Mixin
    private KeepGoingOption keepGoing;

    @Parameters(arity = "1..*", paramLabel = "COMMANDS", description = "Each argument is a line of a script.")
    private List<String> lines = new ArrayList<>();

    @Override
    public List<String> regroup(List<String> words) {
        return SingleQuotes.join(words);
    }

    public int run(Scripts scripts) {
        return scripts.runTyped(lines, keepGoing.isSet());
    }
}
