package bdm.internal.sim.cpu;

import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.sim.bus.CellBytes;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.jit.TranslationPolicy;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** A CPU with a little of everything on its bus. What is not listed here ends with a bus error. */
final class TestBoard implements CpuBus {
    static final int RAM_SIZE = 0x10000;
    /** The RAM again, with a wait state. */
    static final int MIRROR = 0x40000;
    /** Shows one of two banks, and ignores writes. */
    static final int ROM = 0x80000;
    /** RAM that answers only while {@link #pagedIn} is set, and that follows the ROM without a gap. */
    static final int PAGED = ROM + RAM_SIZE;

    static final int PAGE = MemoryWindow.PAGE_SIZE;
    /** Reads as the clock. A write here sets the interrupt level, at +2 the ROM's bank, at +4 a deadline. */
    static final int DEVICE = 0xF00000;

    static final int HANGS = 0xF10000;
    static final int UNMAPPED = 0xE00000;
    /** A page of RAM for the supervisor only. */
    static final int INTERNAL = 0xFFF000;

    static final int CODE = 0x1000;
    static final int STACK = 0x8000;
    static final int USER_STACK = 0x7000;

    final Cells ram = new Cells(RAM_SIZE);
    final Cells[] banks = {new Cells(RAM_SIZE), new Cells(RAM_SIZE)};
    final Cells paged = new Cells(PAGE);
    final Cells internal = new Cells(PAGE);
    final Cpu cpu;

    /** Every call but those for plain memory in program and data space. */
    final List<String> cycles = new ArrayList<>();

    /** When each of those came, and from which instruction. */
    final List<Long> moments = new ArrayList<>();

    int cpuSpaceReply = BUS_ERROR;
    int interruptReply = AUTOVECTOR;
    int romWaits = 2;
    private boolean pagedIn;
    private int bank;

    /** Leaves the CPU in BDM at {@link #CODE}, in supervisor mode with the flags clear. Every handler is a NOP. */
    TestBoard(TranslationPolicy policy) {
        cpu = new Cpu(this, policy);
        putLong(0, STACK);
        putLong(4, CODE);
        for (int vector = 2; vector < 256; vector++) {
            putLong(4 * vector, handler(vector));
            put(handler(vector), "4E71");
        }
        cpu.setBreakpointPin(true);
        cpu.releaseReset(true);
        cpu.setBreakpointPin(false);
        cpu.set(Register.SR, 0x2700);
        cpu.set(Register.USP, USER_STACK);
    }

    /** Returns a board that is ready to run some words. */
    static TestBoard running(String words) {
        TestBoard board = new TestBoard(TranslationPolicy.NEVER);
        board.put(CODE, words);
        board.cpu.go();
        return board;
    }

    /** Returns such a board that came out of reset with BDM disabled. */
    static TestBoard withoutBdm(String words) {
        TestBoard board = running(words);
        board.cpu.releaseReset(false);
        return board;
    }

    static int handler(int vector) {
        return 0x400 + 8 * vector;
    }

    TestBoard with(Register register, int value) {
        cpu.set(register, value);
        return this;
    }

    int get(Register register) {
        return cpu.get(register);
    }

    /** Runs one instruction with what follows from it, or takes one interrupt. */
    TestBoard step() {
        cpu.run(cpu.clocks() + 1);
        return this;
    }

    TestBoard steps(int count) {
        for (int i = 0; i < count; i++) {
            step();
        }
        return this;
    }

    TestBoard put(int address, String words) {
        return put(address, HexFormat.of().parseHex(words.replace(" ", "")));
    }

    TestBoard put(int address, byte[] bytes) {
        ram.put(address, bytes);
        cpu.memoryChanged(ram, address, bytes.length);
        return this;
    }

    TestBoard putLong(int address, int value) {
        return put(address, ByteBuffer.allocate(4).putInt(value).array());
    }

    String words(int address, int count) {
        return words(ram, address, count);
    }

    static String words(Cells memory, int offset, int count) {
        String digits = HexFormat.of().withUpperCase().formatHex(CellBytes.of(memory, offset, 2 * count));
        return digits.replaceAll("(....)(?!$)", "$1 ");
    }

    /** Returns all that is on the supervisor stack. */
    String stack() {
        return words(get(Register.SSP), (STACK - get(Register.SSP)) / 2);
    }

    /** Returns all that can be seen but RAM, with the cycles since the last call. */
    List<Object> snapshot() {
        List<Object> state = new ArrayList<>(
                List.of(cpu.state(), cpu.clocks(), cpu.instructions(), cpu.trigger(), cpu.lastBranches()));
        for (Register register : Register.values()) {
            state.add(register + "=" + Integer.toHexString(cpu.get(register)));
        }
        state.addAll(List.of(Arrays.hashCode(paged.reversed), Arrays.hashCode(internal.reversed)));
        state.addAll(cycles);
        state.addAll(moments);
        cycles.clear();
        moments.clear();
        return state;
    }

    void pageIn(boolean present) {
        pagedIn = present;
        cpu.mapChanged(PAGED, PAGE);
    }

    void selectBank(int number) {
        bank = number;
        cpu.mapChanged(ROM, RAM_SIZE);
    }

    @Override
    public MemoryWindow window(int address, boolean write, boolean supervisor) {
        return switch (address & -RAM_SIZE) {
            case 0 -> new MemoryWindow(0, RAM_SIZE, ram, 0, 0, 0);
            case MIRROR -> new MemoryWindow(MIRROR, RAM_SIZE, ram, 0, 1, 1);
            case ROM -> write ? null : new MemoryWindow(ROM, RAM_SIZE, banks[bank], 0, romWaits, romWaits + bank);
            case PAGED -> pagedIn && address < PAGED + PAGE ? new MemoryWindow(PAGED, PAGE, paged, 0, 1, 4) : null;
            default ->
                supervisor && (address & -PAGE) == INTERNAL
                        ? new MemoryWindow(INTERNAL, PAGE, internal, 0, 0, 0)
                        : null;
        };
    }

    @Override
    public int read(int address, Size size, int functionCode) {
        MemoryWindow window = plain(address, size, functionCode, false);
        if (window == null) {
            log("read " + describe(address, size, functionCode));
            int outcome = outcome(address, functionCode);
            return outcome == DONE && functionCode != CPU_SPACE ? (int) cpu.clocks() & size.mask() : outcome;
        }
        return window.data().load(address - window.start(), size.bytes());
    }

    @Override
    public int write(int address, Size size, int functionCode, int value) {
        MemoryWindow window = plain(address, size, functionCode, true);
        if (window != null) {
            int offset = address - window.start();
            window.data().store(offset, size.bytes(), value);
            cpu.memoryChanged(window.data(), offset, size.bytes());
            return DONE;
        }
        log("write " + describe(address, size, functionCode) + " = " + Hex.digits(value, 4));
        switch (address - DEVICE) {
            case 0 -> cpu.setInterruptLevel(value & 7);
            case 2 -> selectBank(value & 1);
            case 4 -> cpu.stopBy(cpu.clocks() + (value & 0xFF));
            default -> {}
        }
        return (address & -RAM_SIZE) == ROM ? DONE : Math.min(outcome(address, functionCode), DONE);
    }

    @Override
    public int acknowledgeInterrupt(int level) {
        log("acknowledge " + level);
        return interruptReply;
    }

    @Override
    public void resetDevices() {
        log("reset");
    }

    private MemoryWindow plain(int address, Size size, int functionCode, boolean write) {
        MemoryWindow window =
                functionCode % 4 == 1 || functionCode % 4 == 2 ? window(address, write, functionCode > 4) : null;
        if (window != null) {
            cpu.addClocks(size == Size.BYTE ? window.byteWaits() : window.wordWaits());
        }
        return window;
    }

    private int outcome(int address, int functionCode) {
        if (functionCode == CPU_SPACE) {
            return cpuSpaceReply;
        }
        return (address & -RAM_SIZE) == DEVICE ? DONE : (address & -RAM_SIZE) == HANGS ? HANG : BUS_ERROR;
    }

    private static String describe(int address, Size size, int functionCode) {
        return Hex.digits(address, 6) + "." + size.bytes() + " in " + functionCode;
    }

    private void log(String cycle) {
        cycles.add(cycle);
        moments.add(cpu.clocks());
        moments.add((long) cpu.get(Register.PCC));
    }
}
