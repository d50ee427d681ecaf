package bdm.internal.cli.kit.control;

import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.control.Stop;
import bdm.internal.protocol.Register;
import bdm.internal.session.Session;
import bdm.internal.source.CallStack;
import bdm.internal.source.CrashHints;
import bdm.internal.source.SourceLine;
import bdm.internal.source.SourceText;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Shows the source line of each stop and the call stack of a crash, on stderr, and knows where `list` goes on. */
public final class SourceView {
    private final KnownSymbols symbols;
    private final Output output;
    private @Nullable SourceLine unlisted;

    SourceView(KnownSymbols symbols, Output output) {
        this.symbols = symbols;
        this.output = output;
    }

    /** Returns the line after the last listing, unless the target has stopped since. */
    public Optional<SourceLine> nextToList() {
        return Optional.ofNullable(unlisted);
    }

    public void listedUpTo(SourceLine next) {
        unlisted = next;
    }

    void show(Session session, Stop stop) {
        unlisted = null;
        if (!session.isHalted() || stop instanceof Stop.Exited) {
            return;
        }
        long pc = stop instanceof Stop.Bgnd bgnd
                ? bgnd.address()
                : session.registers().address(Register.PC);
        symbols.debugInfo().lineAt(pc).ifPresent(line -> output.note(SourceText.quote(line.fileName(), line)));
        if (stop instanceof Stop.Unhandled crash) {
            CrashHints.of(crash.frame()).ifPresent(output::note);
        }
        if (stop instanceof Stop.Unhandled || stop instanceof Stop.DoubleBusFault || stop instanceof Stop.JumpToZero) {
            CallStack.reportLines(session, symbols.debugInfo(), Optional.empty())
                    .forEach(output::note);
        }
    }
}
