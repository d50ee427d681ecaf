package bdm.internal.sim.jit;

import bdm.internal.sim.cpu.semantics.Datapath;
import java.util.List;

/**
 * What translated code works on. It has a copy of the register file, because a field takes less bytecode and less
 * machine code than an element of an array.
 */
public final class RegionState {
    /** The field of each slot of {@link Datapath}. */
    public static final List<String> SLOT_FIELDS = List.of(
            "d0",
            "d1",
            "d2",
            "d3",
            "d4",
            "d5",
            "d6",
            "d7",
            "a0",
            "a1",
            "a2",
            "a3",
            "a4",
            "a5",
            "a6",
            "a7",
            "flagKind",
            "flagA",
            "flagB",
            "extendA",
            "extendB");

    public int d0, d1, d2, d3, d4, d5, d6, d7;
    public int a0, a1, a2, a3, a4, a5, a6, a7;
    public int flagKind, flagA, flagB, extendA, extendB;

    /** The {@link PackedCost} that may still be incurred. */
    public long budget;

    /** The branches taken inside the region, a byte each with the newest lowest, numbered from 1. */
    public long history;

    void load(int[] slots) {
        d0 = slots[0];
        d1 = slots[1];
        d2 = slots[2];
        d3 = slots[3];
        d4 = slots[4];
        d5 = slots[5];
        d6 = slots[6];
        d7 = slots[7];
        a0 = slots[8];
        a1 = slots[9];
        a2 = slots[10];
        a3 = slots[11];
        a4 = slots[12];
        a5 = slots[13];
        a6 = slots[14];
        a7 = slots[15];
        flagKind = slots[Datapath.FLAG_KIND];
        flagA = slots[Datapath.FLAG_A];
        flagB = slots[Datapath.FLAG_B];
        extendA = slots[Datapath.EXTEND_A];
        extendB = slots[Datapath.EXTEND_B];
    }

    void store(int[] slots) {
        slots[0] = d0;
        slots[1] = d1;
        slots[2] = d2;
        slots[3] = d3;
        slots[4] = d4;
        slots[5] = d5;
        slots[6] = d6;
        slots[7] = d7;
        slots[8] = a0;
        slots[9] = a1;
        slots[10] = a2;
        slots[11] = a3;
        slots[12] = a4;
        slots[13] = a5;
        slots[14] = a6;
        slots[15] = a7;
        slots[Datapath.FLAG_KIND] = flagKind;
        slots[Datapath.FLAG_A] = flagA;
        slots[Datapath.FLAG_B] = flagB;
        slots[Datapath.EXTEND_A] = extendA;
        slots[Datapath.EXTEND_B] = extendB;
    }
}
