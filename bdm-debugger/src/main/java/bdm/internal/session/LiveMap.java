package bdm.internal.session;

import bdm.internal.board.Board;
import bdm.internal.board.BoardMemory;
import bdm.internal.board.Decode;
import bdm.internal.board.FlashBank;
import bdm.internal.board.Range;
import bdm.internal.board.Select;
import bdm.internal.board.SetUpStep;
import bdm.internal.chip.ChipSelect;
import bdm.internal.chip.SimReader;
import bdm.internal.chip.SimState;
import bdm.internal.mcu.Chip;
import bdm.internal.mcu.ChipModule;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Where a halted target's memories are now. Firmware moves them, so on a 6833x the chip selects and the on-chip RAMs'
 * registers are read; on another chip, only MBAR and the board file can tell.
 */
public final class LiveMap {
    /** What answers at an address. Where two overlap, the earlier of these counts. */
    public enum Contents {
        REGISTERS,
        ON_CHIP_RAM,
        DEVICE,
        RAM,
        FLASH,
        ROM,
        /** Whatever hangs on a chip select that the board file does not mention. The select ends the cycle. */
        UNNAMED;

        /** Tells whether a read is sure to be answered, and to change nothing. */
        public boolean isMemory() {
            return this != REGISTERS && this != DEVICE && this != UNNAMED;
        }
    }

    /**
     * Addresses on the bus. A memory that is smaller than its chip select's block repeats through it.
     *
     * @param name that of the board's memory, or of the module that controls an on-chip RAM; else empty
     */
    public record Area(Range range, Contents contents, String name) {}

    private static final long MODULE_PAGE = 0xFFF000;
    private static final long CSBARBT = 0xFFFA48;
    private static final int STOP = 0x8000;
    private static final int EMU = 0x0400;

    private final Session session;
    private final Board board;
    private final List<Area> areas = new ArrayList<>();
    private final List<Range> flashWriteBlocks = new ArrayList<>();
    private final Set<Select> named = EnumSet.noneOf(Select.class);

    private LiveMap(Session session) {
        this.session = session;
        board = session.board();
    }

    /** Reads only registers that a read does not change. */
    public static LiveMap read(Session session) {
        LiveMap map = new LiveMap(session);
        if (map.followsChipSelects()) {
            map.addBySelects(SimReader.read(map.board, session.memory()::read));
        } else {
            map.addAsDeclared();
        }
        map.areas.sort(Comparator.comparing(Area::contents));
        return map;
    }

    /** Tells whether the chip's own registers were read, as against the board file alone. */
    public boolean followsChipSelects() {
        return board.chip().hasSim() && !board.chip().isUnknown();
    }

    public List<Area> areas() {
        return List.copyOf(areas);
    }

    /** Returns the area that answers for all of a range, if one does. */
    public Optional<Area> holding(long address, long length) {
        Range wanted = new Range(address & board.chip().addressMask(), length);
        return areas.stream()
                .filter(area -> area.range.overlaps(wanted))
                .findFirst()
                .filter(area -> area.range.address() <= wanted.address() && wanted.end() <= area.range.end());
    }

    /** Tells whether one RAM answers for all of a range. */
    public boolean isRam(long address, long length) {
        return holding(address, length)
                .filter(area -> area.contents == Contents.RAM || area.contents == Contents.ON_CHIP_RAM)
                .isPresent();
    }

    /** Tells whether a write goes to one RAM alone. Where a select gives flash the same addresses, it reaches both. */
    public boolean isOnlyRam(Range range) {
        return isRam(range.address(), range.size())
                && (touches(Contents.ON_CHIP_RAM, range) || !touches(Contents.FLASH, range));
    }

    /** Tells whether a write asserts a write select of the flash, which need not lie where the flash is read. */
    public boolean strobesFlash(Range range) {
        Range wanted = new Range(range.address() & board.chip().addressMask(), range.size());
        boolean onChip = holding(range.address(), range.size())
                .filter(area -> area.contents == Contents.REGISTERS || area.contents == Contents.ON_CHIP_RAM)
                .isPresent();
        return !onChip && flashWriteBlocks.stream().anyMatch(wanted::overlaps);
    }

    /** Tells whether such a thing is selected for any byte of a range. */
    public boolean touches(Contents contents, Range range) {
        Range wanted = new Range(range.address() & board.chip().addressMask(), range.size());
        return areas.stream().anyMatch(area -> area.contents == contents && area.range.overlaps(wanted));
    }

    private void addBySelects(SimState sim) {
        long shift = sim.modules().address() - MODULE_PAGE;
        // Between the modules nothing answers, and the cycle may go out to a chip select or hang.
        long first = board.chip().modules().stream()
                        .mapToLong(ChipModule::address)
                        .min()
                        .orElse(MODULE_PAGE)
                + shift;
        areas.add(new Area(new Range(first, sim.modules().end() - first), Contents.REGISTERS, ""));
        for (ChipModule module : board.chip().modules()) {
            if (module.ramBytes() > 0) {
                addOnChipRam(module, shift);
            }
        }
        for (FlashBank bank : board.flash()) {
            add(sim, bank.decode(), bank.size(), Contents.FLASH, bank.name());
            if (bank.decode() instanceof Decode.Selected selected) {
                selected.write().ifPresent(strobes -> addFlashWriteBlocks(sim, strobes));
            }
        }
        for (BoardMemory memory : board.memories()) {
            add(sim, memory.decode(), memory.size(), contents(memory), memory.name());
        }
        for (ChipSelect select : sim.selects()) {
            if (!named.contains(select.select()) && reads(select)) {
                boolean endless = select.termination() == ChipSelect.Termination.DEVICE;
                Contents contents = select.select() == Select.CSBOOT ? Contents.ROM : Contents.UNNAMED;
                if (!endless) {
                    areas.add(new Area(select.range(), contents, ""));
                }
            }
        }
    }

    private void addFlashWriteBlocks(SimState sim, Decode.Strobes strobes) {
        for (ChipSelect select : sim.selects()) {
            boolean wired = select.select() == strobes.even() || select.select() == strobes.odd();
            if (wired && select.strobesMemory() && select.writes()) {
                flashWriteBlocks.add(select.range());
            }
        }
    }

    private void addOnChipRam(ChipModule module, long shift) {
        long registers = module.address() + shift;
        long base;
        if (module.model().equals("tpuram")) {
            int trambar = word(registers + 4);
            if ((trambar & 1) != 0 || tpuRunsFromRam(shift)) {
                return;
            }
            base = (long) trambar << 8;
        } else {
            base = (word(registers + 4) & 0xFFL) << 16 | word(registers + 6);
        }
        if ((word(registers) & STOP) == 0) {
            long alignment = Long.highestOneBit(2L * module.ramBytes() - 1);
            areas.add(new Area(new Range(base & -alignment, module.ramBytes()), Contents.ON_CHIP_RAM, module.name()));
        }
    }

    private boolean tpuRunsFromRam(long shift) {
        return board.chip()
                .register("tpu.tpumcr")
                .filter(tpumcr -> (word(tpumcr.address() + shift) & EMU) != 0)
                .isPresent();
    }

    private void add(SimState sim, Decode decode, long size, Contents contents, String memory) {
        if (decode instanceof Decode.Selected selected) {
            addSelected(sim, selected.read().even(), contents, memory);
            named.add(selected.read().odd());
        } else if (decode instanceof Decode.Fixed fixed) {
            List<Select> selects = selectsSetUpFor(fixed.address());
            selects.forEach(select -> addSelected(sim, select, contents, memory));
            if (selects.isEmpty()) {
                areas.add(new Area(new Range(fixed.address(), size), contents, memory));
            }
        }
    }

    private void addSelected(SimState sim, Select name, Contents contents, String memory) {
        named.add(name);
        sim.selects().stream()
                .filter(select -> select.select() == name && reads(select))
                .forEach(select -> areas.add(new Area(select.range(), contents, memory)));
    }

    /** A board file need not say which select a memory hangs on, but its set-up shows it. */
    private List<Select> selectsSetUpFor(long address) {
        List<Select> selects = new ArrayList<>();
        long csbar = CSBARBT - 4;
        for (Select select : Select.values()) {
            csbar += 4;
            for (SetUpStep step : board.setup()) {
                if (step instanceof SetUpStep.Write write
                        && (write.address() & board.chip().addressMask()) == csbar) {
                    int base = write.size() == Size.LONG ? write.value() >>> 16 : write.value();
                    if (new ChipSelect(select, ChipSelect.Pin.PORT_16, base, 0)
                            .range()
                            .contains(address)) {
                        selects.add(select);
                    }
                }
            }
        }
        return selects;
    }

    private static boolean reads(ChipSelect select) {
        return select.isEnabled()
                && (select.access() == ChipSelect.Access.READ || select.access() == ChipSelect.Access.READ_WRITE)
                && (select.space() == ChipSelect.Space.ANY || select.space() == ChipSelect.Space.SUPERVISOR);
    }

    /** Of what only the set-up puts in place, PC and A7 show whether it is still there. */
    private void addAsDeclared() {
        long pc = session.registers().address(Register.PC) & board.chip().addressMask();
        long stack =
                (session.registers().address(Register.A7) - 1) & board.chip().addressMask();
        for (FlashBank bank : board.flash()) {
            Range running = new Range(bank.runAddress().orElse(bank.address()), bank.size());
            areas.add(new Area(
                    !session.isAsSetUp() && running.contains(pc) ? running : bank.range(),
                    Contents.FLASH,
                    bank.name()));
        }
        for (BoardMemory memory : board.memories()) {
            memory.address()
                    .ifPresent(
                            at -> areas.add(new Area(new Range(at, memory.size()), contents(memory), memory.name())));
        }
        for (ChipModule module : board.chip().modules()) {
            if (module.ramBytes() > 0 && board.chip().mbar().isEmpty()) {
                addOnChipRam(module, 0);
            }
        }
        board.chip().mbar().ifPresent(this::addBehindMbar);
        board.helperRam()
                .filter(ram -> session.isAsSetUp() || ram.contains(stack) || ram.contains(pc))
                .ifPresent(ram -> areas.add(new Area(ram, Contents.RAM, Board.HELPER_REGION)));
    }

    /** The page that MBAR places begins with the dual-port RAM, if the chip has one, and the rest is registers. */
    private void addBehindMbar(long mbar) {
        Chip chip = board.chip();
        OptionalLong base = chip.modules().isEmpty()
                ? OptionalLong.empty()
                : chip.withMbar(session.memory().read(mbar, Size.LONG, SetUpStep.CPU_SPACE))
                        .moduleBase();
        if (base.isEmpty()) {
            return;
        }
        int ramBytes = 0;
        for (ChipModule module : chip.modules()) {
            if (module.ramBytes() > 0) {
                ramBytes = module.ramBytes();
                areas.add(new Area(new Range(base.getAsLong(), ramBytes), Contents.ON_CHIP_RAM, module.name()));
            }
        }
        Range registers = new Range(base.getAsLong() + ramBytes, chip.mbarPageLength() - ramBytes);
        areas.add(new Area(registers, Contents.REGISTERS, ""));
    }

    private static Contents contents(BoardMemory memory) {
        return switch (memory.kind()) {
            case RAM -> Contents.RAM;
            case ROM -> Contents.ROM;
            case IO -> Contents.DEVICE;
        };
    }

    private int word(long address) {
        return session.memory().read(address, Size.WORD) & 0xFFFF;
    }
}
