package bdm.internal.cli.script.dialect;

import bdm.error.InputException;
import bdm.error.TargetException;
import bdm.internal.board.SetUpStep;
import bdm.internal.cli.kit.command.Dispatcher;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Session;
import bdm.internal.session.TargetMemory;
import bdm.internal.text.AtomicFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the lines of another tool's file do to the target, and what that tool kept from one line to the next. */
final class DialectTarget {
    /** Where the 68340 and the 68360 have their MBAR, in CPU space. */
    static final long MBAR = 0x3FF00;

    private static final int BYTES_IN_A_ROW = 16;

    private record Echoed(String text) {}

    private record Elapsed(long seconds) {}

    private record DumpedRegister(String register, long value) {}

    private record DumpedMemory(long address, int width, List<Long> values) {}

    private final TargetAccess target;
    private final Debugging debugging;
    private final Dispatcher dispatcher;
    private final KnownSymbols symbols;
    private final Output output;
    private final DialectLoader loader;
    private final PatternChecks checks = new PatternChecks();
    private final long started = System.nanoTime();

    // Both tools make their accesses in the space that SFC and DFC name.
    private int readSpace = SetUpStep.SUPERVISOR_DATA;
    private int writeSpace = SetUpStep.SUPERVISOR_DATA;

    DialectTarget(
            TargetAccess target,
            Debugging debugging,
            Dispatcher dispatcher,
            KnownSymbols symbols,
            Output output,
            DialectLoader loader) {
        this.target = target;
        this.debugging = debugging;
        this.dispatcher = dispatcher;
        this.symbols = symbols;
        this.output = output;
        this.loader = loader;
    }

    /** Halts the target if it runs, as both tools do for an access. */
    Session session() {
        if (!target.session().isHalted()) {
            debugging.control().halt();
        }
        return target.session();
    }

    TargetMemory memory() {
        return session().memory();
    }

    DialectLoader loader() {
        session();
        return loader;
    }

    PatternChecks checks() {
        return checks;
    }

    /** The file brings its own set-up, and some registers take only one write after a reset. */
    void reset() {
        readSpace = SetUpStep.SUPERVISOR_DATA;
        writeSpace = SetUpStep.SUPERVISOR_DATA;
        command("reset", "--no-setup");
    }

    void command(String... words) {
        if (dispatcher.execute(List.of(words)) != 0) {
            throw new TargetException("`" + words[0] + "` did not end well");
        }
    }

    long symbol(String name) {
        return symbols.get()
                .named(name)
                .orElseThrow(() -> new InputException("no symbol '" + name + "' in the files that were loaded"))
                .address();
    }

    void set(Register register, long value) {
        session().registers().set(register, (int) value & register.mask());
        readSpace = register == Register.SFC ? (int) value & register.mask() : readSpace;
        writeSpace = register == Register.DFC ? (int) value & register.mask() : writeSpace;
    }

    void write(long address, Size size, long value) {
        DialectWords.requireAligned(address, size);
        memory().write(address, size, cut(value, size), writeSpace);
    }

    void writeMbar(long value) {
        memory().write(MBAR, Size.LONG, (int) value, SetUpStep.CPU_SPACE);
    }

    void fill(long address, long value, int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) cut(value, Size.BYTE));
        memory().write(address, bytes, output.progress());
    }

    void echo(String text) {
        output.result(new Echoed(text), text.isEmpty() ? " " : text);
    }

    void printTime() {
        long seconds = Duration.ofNanos(System.nanoTime() - started).toSeconds();
        output.result(new Elapsed(seconds), seconds + " seconds");
    }

    void dump(Register register, String name) {
        long value = Integer.toUnsignedLong(session().registers().get(register));
        output.result(
                new DumpedRegister(register.label(), value), String.format(Locale.ROOT, "%8s: 0x%08x", name, value));
    }

    /** Each unit is one access of its width, as a device's registers may need. The layout is bdmctrl's. */
    void dump(long address, long length, Size size, Optional<Path> file) {
        DialectWords.requireAligned(address, size);
        int bytes = DialectWords.length(address, length);
        List<Long> values = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < bytes; at += size.bytes()) {
            session().options().cancellation().check();
            if (at % BYTES_IN_A_ROW == 0) {
                text.append(String.format(Locale.ROOT, "%s 0x%08x: ", at == 0 ? "" : "\n", address + at));
            }
            int value = memory().read(address + at, size, readSpace) & size.mask();
            values.add(Integer.toUnsignedLong(value));
            text.append(" 0x").append(Hex.digits(value, 2 * size.bytes()).toLowerCase(Locale.ROOT));
        }
        if (file.isPresent()) {
            AtomicFile.write(file.get(), (text + "\n").getBytes(StandardCharsets.UTF_8));
        } else {
            output.result(new DumpedMemory(address, size.bytes(), values), text.toString());
        }
    }

    /** The tools drop the high bits without a word. */
    private int cut(long value, Size size) {
        int kept = (int) value & size.mask();
        boolean negative = ((int) value | size.mask() >>> 1) == -1;
        if (kept != (int) value && !negative) {
            output.warn("0x" + Long.toHexString(value).toUpperCase(Locale.ROOT) + " is too wide for its write, so 0x"
                    + Hex.digits(kept, 2 * size.bytes()) + " is written");
        }
        return kept;
    }
}
