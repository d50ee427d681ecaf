package bdm.internal.cli.commands.control;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.ExceptionFrame;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Show what the CPU saved on the stack as it took an exception.")
@Examples("bdm --attach frame sp + 8")
public final class FrameCommand implements Command {
    private record Fault(long address, long data, int ssw, String cycle) {}

    private record Frame(
            long address,
            int format,
            int vector,
            String name,
            int sr,
            long pc,
            @Nullable Long instruction,
            @Nullable Fault fault) {}

    @Parameters(
            arity = "0..*",
            paramLabel = "ADDR",
            description =
                    "Where the frame starts, such as sp+8. Default: ssp, or the frame of the crash that the target stopped at.")
    private List<String> words = new ArrayList<>();

    public int run(
            TargetAccess target, Debugging debugging, Expressions expressions, KnownSymbols symbols, Output output) {
        long address = words.isEmpty()
                ? debugging
                        .control()
                        .crashFrame()
                        .map(ExceptionFrame::address)
                        .orElse(target.session().registers().address(Register.SSP))
                : expressions.address(String.join(" ", words));
        ExceptionFrame frame = ExceptionFrame.read(target.session().memory(), address)
                .filter(found -> found.vector() > 1)
                .orElseThrow(() -> new InputException("no exception frame starts at " + Hex.address(address)
                        + "; if the handler has pushed anything, give the frame's address"));
        Fault fault = frame.fault()
                .map(cycle -> new Fault(
                        cycle.address(),
                        Integer.toUnsignedLong(cycle.data()),
                        cycle.status().word(),
                        cycle.status().cycle()))
                .orElse(null);
        Long instruction = frame.instruction().isPresent() ? frame.instruction().getAsLong() : null;
        output.result(
                new Frame(
                        address,
                        frame.format(),
                        frame.vector(),
                        frame.name(),
                        frame.sr(),
                        frame.pc(),
                        instruction,
                        fault),
                frame.describe(code -> CodeListing.place(code, symbols.get())));
        return 0;
    }
}
