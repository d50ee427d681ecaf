package bdm.internal.cli.commands.control;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.ExceptionFrame;
import bdm.internal.source.CallStack;
import bdm.internal.source.SourceLine;
import bdm.internal.source.StackFrame;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Show the call stack, innermost first.",
            "It goes through exception handlers. `load`, `flash` or `symbols` of an ELF file gives it names and lines."
                    + " A frame marked [guess] may be wrong, or left over from an earlier call."
        })
@Examples({"bdm --board trionic7 --attach bt", "bdm exec 'load test.elf; break crc16; continue; bt'"})
public final class BacktraceCommand implements Command {
    private record ListedFrame(
            long pc,
            long sp,
            @Nullable String function,
            @Nullable String file,
            @Nullable Integer line,
            String by,
            boolean inlined,
            boolean guess,
            @Nullable Integer vector) {}

    private record Backtrace(List<ListedFrame> frames, boolean complete) {}

    @Parameters(arity = "0..1", paramLabel = "COUNT", description = "The most frames to show. Default: 64.")
    private @Nullable String count;

    public int run(TargetAccess target, Expressions expressions, KnownSymbols symbols, Output output) {
        int limit = count == null ? CallStack.USUAL_LIMIT : expressions.value(count);
        if (limit < 1) {
            throw new InputException("the number of frames must be at least 1");
        }
        CallStack stack = CallStack.read(target.session(), symbols.debugInfo(), limit);
        output.result(
                new Backtrace(
                        stack.frames().stream().map(BacktraceCommand::listed).toList(),
                        stack.cutShort().isEmpty()),
                String.join("\n", stack.lines()));
        stack.cutShort().ifPresent(output::note);
        return 0;
    }

    private static ListedFrame listed(StackFrame frame) {
        return new ListedFrame(
                frame.pc(),
                frame.stack(),
                frame.function().orElse(null),
                frame.line().map(SourceLine::file).orElse(null),
                frame.line().map(SourceLine::line).orElse(null),
                frame.evidence().name().toLowerCase(Locale.ROOT),
                frame.inlined(),
                frame.guess(),
                frame.exception().map(ExceptionFrame::vector).orElse(null));
    }
}
