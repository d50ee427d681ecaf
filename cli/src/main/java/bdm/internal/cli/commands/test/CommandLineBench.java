package bdm.internal.cli.commands.test;

import bdm.error.BdmException;
import bdm.internal.cli.kit.connection.ProgramConsole;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Failures;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.connect.SerialTap;
import bdm.internal.flash.doubt.Caution;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.doubt.PaddedNumbers;
import bdm.internal.image.ImageFile;
import bdm.internal.semihost.HostConsole;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.testrun.PassCriteria;
import bdm.internal.testrun.TestProgram;
import bdm.internal.testrun.suite.TestBench;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The target of {@code run}. Each program gets a new simulated board, or the real one after a reset. */
final class CommandLineBench implements TestBench, AutoCloseable {
    private final TargetAccess target;
    private final MemoryArguments images;
    private final FlashJobs flash;
    private final ProgramConsole console;
    private final SerialBridge sci;
    private final Output output;
    private @Nullable SerialTap tap;

    CommandLineBench(
            TargetAccess target,
            MemoryArguments images,
            FlashJobs flash,
            ProgramConsole console,
            SerialBridge sci,
            Output output) {
        this.target = target;
        this.images = images;
        this.flash = flash;
        this.console = console;
        this.sci = sci;
        this.output = output;
    }

    void openSerial(@Nullable String port, PassCriteria criteria) {
        if (port != null && !target.isSimulated()) {
            tap = SerialTap.open(port);
        } else if (criteria.readsOutput() && !target.isSimulated()) {
            output.warn("a pod cannot hear the SCI: without --serial PORT, only semihosted output is matched");
        }
    }

    @Override
    public TestProgram read(String argument, boolean first) {
        TestProgram program =
                new TestProgram(first ? images.image(argument) : images.quietImage(argument), target.board());
        Optional<String> address = ImageFile.addressIn(argument);
        if (first && program.flashOrder().isPresent()) {
            List<Concern> spelling = address.map(PaddedNumbers::inAddress).orElse(List.of());
            flash.heed(Caution.USUAL, program.flashOrder().get().with(spelling).concerns());
        } else if (first && address.isPresent()) {
            images.checkAddress(address.get());
        }
        return program;
    }

    @Override
    public void clear(boolean first) {
        target.sessionOptions().cancellation().check();
        if (first || target.isSimulated()) {
            target.disconnect();
        }
    }

    @Override
    public Session start(TestProgram program) {
        Session session = target.resetSession(true);
        program.flashOrder().ifPresent(order -> flash.flash(order, !target.isSimulated(), output::warn));
        program.start(session, target.isSimulated() ? Progress.NONE : output.progress());
        // What came before is another program's.
        readSerial(true);
        return session;
    }

    @Override
    public HostConsole console() {
        return console;
    }

    @Override
    public void listen(@Nullable IntConsumer listener) {
        sci.listen(listener);
    }

    @Override
    public byte[] readSerial(boolean last) {
        return tap == null ? new byte[0] : last ? tap.readTail() : tap.read();
    }

    @Override
    public int statusOf(BdmException failure) {
        return Failures.status(failure);
    }

    @Override
    public void close() {
        if (tap != null) {
            tap.close();
            tap = null;
        }
    }
}
