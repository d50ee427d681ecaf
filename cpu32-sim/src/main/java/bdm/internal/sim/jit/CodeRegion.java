package bdm.internal.sim.jit;

import java.util.ArrayList;
import java.util.List;

/**
 * Translated code: a subroutine, or as much of one as fits. It reaches nothing but registers and arrays, and leaves
 * before any instruction that would do more, so the board never sees it half way. It also leaves before its clocks run out.
 */
public final class CodeRegion {
    public final int size;

    /** Its place in the {@link RegionTable}. */
    final int number;

    final TranslatedCode code;

    /** The place that it was translated for. */
    final CodeSite root;

    /** Whether it was rebuilt for having run so much. Only another such region takes its entries. */
    final boolean hot;

    final RegionExit[] exits;
    final long[] branches;
    final List<RegionEntry> entries = new ArrayList<>();

    private final Translator owner;
    private final List<RegionDependency> dependencies;
    private int entriesInUse;

    CodeRegion(Translator owner, int number, CodeSite root, boolean hot, Translation translation) {
        this.owner = owner;
        this.number = number;
        code = translation.code();
        this.root = root;
        this.hot = hot;
        for (Translation.Start start : translation.starts()) {
            entries.add(new RegionEntry(this, entries.size(), start));
        }
        exits = translation.exits().toArray(new RegionExit[0]);
        branches = new long[translation.branches().size()];
        for (int i = 0; i < branches.length; i++) {
            branches[i] = translation.branches().get(i);
        }
        size = translation.size();
        dependencies = translation.dependencies();
    }

    /** Puts it to use, unless looking up one span has replaced another that it relies on. */
    boolean install() {
        for (RegionDependency dependency : dependencies) {
            if (!dependency.isValid()) {
                return false;
            }
        }
        for (RegionDependency dependency : dependencies) {
            dependency.addDependent(this);
        }
        for (RegionEntry entry : entries) {
            RegionEntry replaced = entry.site.entry;
            if (replaced != null && replaced.region.hot && !hot) {
                continue;
            }
            if (replaced != null) {
                replaced.region.giveUp(replaced);
            }
            entry.site.entry = entry;
            entriesInUse++;
        }
        return true;
    }

    void drop() {
        for (RegionEntry entry : entries) {
            if (entry.site.entry == entry) {
                giveUp(entry);
            }
        }
    }

    private void giveUp(RegionEntry entry) {
        entry.site.entry = null;
        owner.table.forget(entry);
        if (--entriesInUse == 0) {
            for (RegionDependency dependency : dependencies) {
                dependency.removeDependent(this);
            }
            owner.forget(this);
        }
    }
}
