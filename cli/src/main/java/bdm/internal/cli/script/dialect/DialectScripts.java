package bdm.internal.cli.script.dialect;

import bdm.error.BdmException;
import bdm.error.CancelledException;
import bdm.error.InputException;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.InputWaiter;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import bdm.internal.text.InputFile;
import bdm.internal.text.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Runs another tool's file. All of it is read first, so a mistake leaves the target untouched. */
public final class DialectScripts {
    private final TargetAccess access;
    private final DialectTarget target;
    private final SerialBridge serial;
    private final Console console;
    private final Cancellation cancellation;
    private final Output output;
    private int status;

    DialectScripts(
            TargetAccess access,
            DialectTarget target,
            SerialBridge serial,
            Console console,
            Cancellation cancellation,
            Output output) {
        this.access = access;
        this.target = target;
        this.serial = serial;
        this.console = console;
        this.cancellation = cancellation;
        this.output = output;
    }

    /** Reports each failure with its place, and returns the status of the first. */
    public int run(
            ScriptDialect dialect,
            String name,
            List<String> lines,
            Path folder,
            List<String> arguments,
            boolean keepGoing) {
        if (lines.stream().allMatch(line -> DialectWords.of(line).isEmpty())) {
            throw new InputException(name + ": the file has no commands");
        }
        status = 0;
        if (dialect == ScriptDialect.BDMCTRL) {
            BdmctrlReader.Script script = new BdmctrlReader.Script(name, lines, folder, arguments);
            new BdmctrlReader(new BdmctrlCommands(access::board), this::noInputYet, step -> true).read(script);
            new BdmctrlReader(new BdmctrlCommands(access::board), this::input, step -> perform(step) || keepGoing)
                    .read(script);
            return status;
        }
        if (!arguments.isEmpty()) {
            throw new InputException("a cpu32init file takes no arguments");
        }
        for (DialectStep step : Cpu32InitReader.read(name, lines, output::warn)) {
            if (!perform(step) && !keepGoing) {
                break;
            }
        }
        return status;
    }

    private boolean perform(DialectStep step) {
        try {
            cancellation.check();
            step.action().run(target);
            return true;
        } catch (CancelledException e) {
            throw e;
        } catch (BdmException e) {
            int failed = output.report(e, step.place().prefix());
            status = status == 0 ? failed : status;
            return false;
        }
    }

    /** A script that will read stdin takes it from the simulated serial port before the target starts. */
    private Optional<String> noInputYet() {
        serial.releaseStdin();
        return Optional.empty();
    }

    private Optional<String> input() {
        try (InputWaiter waiter = new InputWaiter()) {
            return Optional.of(waiter.await(this::readLine, () -> {
                cancellation.check();
                access.connectedSession().ifPresent(Session::idle);
            }));
        }
    }

    private String readLine() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            for (int next = console.in().read();
                    next >= 0 && next != '\n' && line.size() < TextFile.MAX_LINE;
                    next = console.in().read()) {
                line.write(next);
            }
        } catch (IOException e) {
            throw new InputException("stdin: " + InputFile.reason(e), e);
        }
        return TextFile.decode(line.toByteArray());
    }
}
