package bdm.internal.sim.jit;

import java.util.LinkedHashSet;
import java.util.Set;

/** Decides what to translate, and holds the results within a bound. */
public final class Translator {
    private static final int MAX_BACK_OFF = 12;
    private static final int SAMPLING_INTERVAL = 100;

    public final RegionChain chain;

    final RegionTable table = new RegionTable();

    private final TranslationPolicy policy;
    private final RegionCompiler compiler;
    private final CodeView program;
    private final Set<CodeRegion> regions = new LinkedHashSet<>();
    private int size;

    /** Makes a translator whose code works on a register file. */
    public Translator(TranslationPolicy policy, RegionCompiler compiler, CodeView program, int[] slots) {
        this.compiler = compiler;
        this.policy = policy;
        this.program = program;
        chain = new RegionChain(table, program, slots);
    }

    /**
     * Notes that the CPU has reached a place where translated code could start, and translates it once it is hot.
     *
     * @param worthwhile whether this way of reaching it is a reason to
     */
    public void reached(CodeSite site, boolean worthwhile) {
        if (site.patience-- > 0) {
            return;
        }
        site.startsBlock = true;
        int step = Math.min(policy.threshold(), SAMPLING_INTERVAL);
        site.patience = step - 1;
        site.heat += worthwhile && site.entry == null ? step : 0;
        if (site.heat > (long) policy.threshold() << Math.min(site.translations, MAX_BACK_OFF)) {
            translate(site, false);
        }
    }

    /** Notes that a region was left for an instruction that no other starts at. */
    public void left(CodeSite next) {
        next.followsRegion = true;
        reached(next, true);
    }

    /** Notes how the chain's last run has ended, and translates its last region anew if that would pay. */
    public void ran(RegionExit exit) {
        RegionEntry entry = chain.last();
        if (exit.reason == RegionExit.Reason.FAILED_GUESS) {
            guessFailed(entry.region, exit);
        } else if (!entry.region.hot && chain.ranOutOfClocks()) {
            // The run was cut short by the clock, so this entry stands for all of it.
            entry.work += PackedCost.instructions(chain.cost());
            if (entry.work > policy.rebuildAfter()) {
                entry.work = 0;
                translate(entry.site, true);
            }
        }
    }

    /** Returns how many instructions all translated code holds. */
    public int size() {
        return size;
    }

    void forget(CodeRegion region) {
        regions.remove(region);
        table.remove(region);
        size -= region.size;
    }

    private void guessFailed(CodeRegion region, RegionExit exit) {
        CodeSite root = region.root;
        if (++exit.count < (long) policy.threshold() << Math.min(root.translations - 1, MAX_BACK_OFF)) {
            return;
        }
        for (CodeSite suspect : exit.suspects) {
            suspect.doubt(exit.suspects.size() == 1);
        }
        region.drop();
        if (root.entry == null) {
            translate(root, region.hot);
        }
    }

    private void translate(CodeSite root, boolean hot) {
        root.heat = 0;
        root.translations++;

        int number = table.freeNumber();
        Translation translation = compiler.compile(program, number, root, policy.regionSize(), hot);
        if (translation == null) {
            return;
        }
        CodeRegion region = new CodeRegion(this, number, root, hot, translation);
        if (!region.install()) {
            return;
        }
        regions.add(region);
        table.add(region);
        size += region.size;
        while (size > policy.capacity()) {
            regions.iterator().next().drop();
        }
    }
}
