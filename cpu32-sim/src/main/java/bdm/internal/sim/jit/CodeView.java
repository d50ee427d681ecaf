package bdm.internal.sim.jit;

import org.jspecify.annotations.Nullable;

/** What the translator sees of the CPU's memory, at the present privilege level. Nothing here runs a bus cycle. */
public interface CodeView {
    boolean isSupervisor();

    /** Returns the instruction at an address, if it has been decoded and kept. */
    @Nullable
    CodeSite siteAt(int address);

    /** Returns the plain memory at an address, if there is any. */
    @Nullable
    ArraySpan findSpan(int address, boolean write);

    /** Returns the plain memory at an address if the CPU already uses it. Translated code calls this. */
    @Nullable
    ArraySpan knownSpan(int address, boolean write);
}
