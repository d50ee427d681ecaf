package bdm.internal.cli.script.macro;

import bdm.error.BdmException;
import bdm.error.CancelledException;
import bdm.error.CheckFailedException;
import bdm.error.InputException;
import bdm.internal.bd32.DriverFile;
import bdm.internal.bd32.DriverRun;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Dispatcher;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.ExpressionNames;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.cli.kit.expression.Variables;
import bdm.internal.cli.script.source.ScriptFiles;
import bdm.internal.control.RunControl;
import bdm.internal.control.Stop;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.semihost.HostFolder;
import bdm.internal.session.Cancellation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;

/** Runs BD32 macros, and keeps what BD32 kept from one command to the next. */
public final class Bd32 {
    /** In the order that {@code rm} goes through them. */
    static final List<Register> REGISTERS = registers();

    private static final Path WORKING_FOLDER = Path.of("");

    private record DriverAddress(long driverAddress) {}

    private record DriverEnded(String driver, int code) {}

    private final TargetAccess target;
    private final Debugging debugging;
    private final Variables variables;
    private final Expressions expressions;
    private final Dispatcher dispatcher;
    private final SerialBridge serial;
    private final Cancellation cancellation;
    private final Output output;
    private final ExpressionNames names;
    private final MacroMemory memory;
    private final MacroLog log;
    private final DriverConsole driverConsole;
    private Optional<Long> driverAddress = Optional.empty();
    private Path lastFolder = WORKING_FOLDER;
    private boolean keepGoing;
    private boolean stopped;

    Bd32(
            TargetAccess target,
            Debugging debugging,
            Variables variables,
            Expressions expressions,
            Dispatcher dispatcher,
            SerialBridge serial,
            Cancellation cancellation,
            Output output,
            ExpressionNames names,
            MacroMemory memory,
            MacroLog log,
            DriverConsole driverConsole) {
        this.target = target;
        this.debugging = debugging;
        this.variables = variables;
        this.expressions = expressions;
        this.dispatcher = dispatcher;
        this.serial = serial;
        this.cancellation = cancellation;
        this.output = output;
        this.names = names;
        this.memory = memory;
        this.log = log;
        this.driverConsole = driverConsole;
    }

    /** Finds a macro, in any letter case and with or without its extension, beside a script or in the working folder. */
    public static Path locate(String name, Path scriptFolder) {
        return MacroLibrary.locate(name, folders(scriptFolder));
    }

    /** Finds a macro's mistakes, and runs nothing. */
    public void check(Path file) {
        new MacroLibrary(expressions, names, false).read(file);
    }

    /** Runs a macro, reports each failure with its place, and returns the status of the first. */
    public int run(Path file, boolean goOnAfterFailure) {
        Macro macro = new MacroLibrary(expressions, names, true).read(file);
        lastFolder = ScriptFiles.folderOf(file);
        keepGoing = goOnAfterFailure;
        stopped = false;
        return perform(macro);
    }

    /** Runs one typed line. Its drivers may also lie beside the last macro. */
    public int runLine(String line, Path scriptFolder) {
        List<Path> folders = List.of(scriptFolder, lastFolder, WORKING_FOLDER);
        Macro macro = new MacroReader(new MacroLibrary(expressions, names, true), "", List.of(line), folders).read();
        keepGoing = false;
        stopped = false;
        return perform(macro);
    }

    static List<Path> folders(Path first) {
        return List.of(first, WORKING_FOLDER);
    }

    int perform(Macro macro) {
        int first = 0;
        for (int i = 0; i < macro.steps().size() && !stopped; i++) {
            Macro.Step step = macro.steps().get(i);
            int status;
            try {
                cancellation.check();
                if (!step.line().isEmpty()) {
                    log.command(step.line());
                }
                status = step.action().run(this);
            } catch (CancelledException e) {
                throw e;
            } catch (BdmException e) {
                status = output.report(e, step.place().prefix());
            }
            first = first == 0 ? status : first;
            stopped |= status != 0 && !keepGoing;
        }
        return first;
    }

    MacroMemory memory() {
        return memory;
    }

    MacroLog log() {
        return log;
    }

    int execute(List<String> words) {
        return dispatcher.execute(words);
    }

    int quit() {
        stopped = true;
        return 0;
    }

    /** BD32 halts a running target for a look or a change, and lets it go on. */
    int whileHalted(Macro.Action action) {
        if (target.connectedSession().map(session -> session.isHalted()).orElse(true)) {
            return action.run(this);
        }
        RunControl control = debugging.control();
        boolean wasRunning = control.halt() instanceof Stop.Bkpt;
        int status = action.run(this);
        if (wasRunning) {
            control.resume();
        }
        return status;
    }

    int stepUntil(String command, String condition) {
        debugging.control().halt();
        int status;
        do {
            cancellation.check();
            status = execute(List.of(command));
        } while (status == 0 && expressions.value(condition) == 0);
        return status;
    }

    int load(Path file, long start, String offset) {
        long address = (start + expressions.value(offset)) & 0xFFFF_FFFFL;
        debugging.control().halt();
        return execute(List.of("load", "--", file + "@" + Hex.address(address)));
    }

    int define(String symbol, String value) {
        variables.setNumber(symbol, expressions.value(value));
        return 0;
    }

    int setFunctionCode(String code) {
        memory.setFunctionCode(expressions.value(code));
        return 0;
    }

    int driverAddress(Optional<String> wanted) {
        if (wanted.isEmpty()) {
            long address = loadAddress();
            output.result(new DriverAddress(address), "drivers load at " + Hex.address(address));
            return 0;
        }
        long address = expressions.address(wanted.get());
        if (address % 2 != 0) {
            throw new InputException("the driver address must be even, and is " + Hex.address(address));
        }
        driverAddress = Optional.of(address);
        return 0;
    }

    int runDriver(DriverFile driver, List<String> words) {
        long address = loadAddress();
        serial.releaseStdin();
        debugging.control().halt();
        int code;
        try (driverConsole) {
            code = new DriverRun(target.session(), driver)
                    .run(address, words, driverConsole, HostFolder.of(WORKING_FOLDER));
        }
        output.result(new DriverEnded(driver.name(), code), "");
        if (code != 0) {
            throw new CheckFailedException("driver " + driver.name() + " ended with code " + code
                    + driver.message(code).map(text -> " (" + text + ")").orElse(""));
        }
        return 0;
    }

    private long loadAddress() {
        return driverAddress
                .or(() -> target.board().helperRam().map(Range::address))
                .orElseThrow(() -> new InputException("say where there is RAM for drivers first: `driver ADDR`"));
    }

    private static List<Register> registers() {
        List<Register> order = new ArrayList<>(EnumSet.range(Register.D0, Register.A7));
        order.addAll(List.of(
                Register.USP, Register.SSP, Register.SR, Register.PC, Register.VBR, Register.SFC, Register.DFC));
        return List.copyOf(order);
    }
}
