package bdm.internal.sim.cpu.interpreter;

import bdm.internal.sim.cpu.state.CpuState;
import bdm.internal.sim.jit.BranchLog;
import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.PackedCost;
import bdm.internal.sim.jit.RegionChain;
import bdm.internal.sim.jit.RegionEntry;
import bdm.internal.sim.jit.RegionExit;
import bdm.internal.sim.jit.TranslationPolicy;
import bdm.internal.sim.jit.Translator;
import org.jspecify.annotations.Nullable;

/**
 * Runs instructions that are already decoded until the clock's limit, or one that is not. It uses translated code where
 * there is some, and gathers the profile that the translator needs where there is none.
 */
final class FastLoop {
    private final CpuState core;
    private final CodeFetcher fetcher;
    private final CpuInterpreter interpreter;
    private final BranchLog branches;
    private final Translator translator;
    private final long warmUp;
    private final HandlerLoop handlers;
    private final long handlersAfter;

    /** How many instructions ran as translated code. */
    long translatedInstructions;

    FastLoop(CpuInterpreter interpreter, Translator translator, TranslationPolicy policy) {
        core = interpreter.core;
        fetcher = interpreter.fetcher;
        this.interpreter = interpreter;
        branches = interpreter.branches;
        this.translator = translator;
        warmUp = policy.warmUp();
        handlersAfter = policy.handlersAfter();
        handlers = new HandlerLoop(interpreter);
    }

    void run(DecodedSite first) {
        DecodedSite current = first;
        while (current != null) {
            if (current.entry != null) {
                current = runTranslated(current);
                if (current == null) {
                    return;
                }
            }
            if (current.handler != null) {
                long before = core.instructions;
                current = handlers.run(current);
                if (current == null || core.clocks >= core.limit) {
                    return;
                }
                if (current.entry != null && core.instructions != before) {
                    continue;
                }
            }
            current = interpret(current);
        }
    }

    /** Runs any instruction, and returns the next if the loop may go on to it. */
    private @Nullable DecodedSite interpret(DecodedSite current) {
        interpreter.run(current);
        if (core.clocks >= core.limit) {
            return null;
        }
        if (!current.sorted && handlersPay() && current.isValid()) {
            HandlerForm form = HandlerForm.of(current.instruction);
            current.handler = form == null ? null : FormHandler.of(form);
            current.sorted = true;
        }
        DecodedSite next = interpreter.jumped ? current.jumpedTo : current.following;
        if (core.loop != null) {
            next = nextInLoop(current);
        } else if (next == null || next.key != core.pc) {
            next = link(current);
        }
        if (next != null && (interpreter.jumped || current.interpreted)) {
            // After a deadline the interpreter crosses code that is already translated. Only its loops are worth a
            // second translation, as the rest soon leads to an entry.
            translator.reached(next, core.instructions >= warmUp && (!next.isTranslated() || core.pc <= core.pcc));
        }
        return next;
    }

    private static @Nullable DecodedSite nextInLoop(CodeSite last) {
        CodeSite next = last.loopNext;
        return next != null && next.isValid() ? (DecodedSite) next : null;
    }

    /** Compiling them holds up translated code, so they wait until a fair share of a long run is interpreted. */
    private boolean handlersPay() {
        return core.instructions - translatedInstructions - translatedInstructions / 8 > handlersAfter;
    }

    private @Nullable DecodedSite link(DecodedSite from) {
        DecodedSite next = fetcher.kept(core.pc);
        if (interpreter.jumped) {
            from.jumpedTo = next;
            if (next != null) {
                next.called |= from.instruction.isCall();
            }
        } else {
            from.following = next;
            from.costToFollowing = PackedCost.of(from.clocks - Math.min(from.tail, next == null ? 0 : next.head), 1);
        }
        return next;
    }

    /** Goes from region to region, and returns the instruction that the interpreter must run next, if it is decoded. */
    private @Nullable DecodedSite runTranslated(DecodedSite first) {
        DecodedSite current = first;
        while (true) {
            RegionEntry entry = current.entry;
            if (entry == null || core.limit - core.clocks <= entry.clocksNeeded) {
                return current;
            }
            core.clocks -= Math.min(core.tail, current.head);
            RegionChain chain = translator.chain;
            RegionExit exit = chain.run(entry, core.limit - core.clocks, branches);
            long cost = chain.cost();
            core.clocks += PackedCost.clocks(cost);
            core.instructions += PackedCost.instructions(cost);
            translatedInstructions += PackedCost.instructions(cost);
            core.pc = chain.nextAddress();
            core.tail = 0;
            translator.ran(exit);
            if (exit.isBefore()) {
                DecodedSite next = (DecodedSite) exit.site;
                core.loop = next.loop;
                return next;
            }
            core.pcc = exit.site.instruction.address();
            core.tail = exit.jumped ? 0 : exit.site.tail;
            interpreter.loopMode.after((DecodedSite) exit.site, exit.jumped);
            current = core.loop == null ? fetcher.kept(core.pc) : nextInLoop(exit.site);
            if (current == null) {
                return null;
            }
            if (current.entry == null) {
                current.called |= exit.site.instruction.isCall();
                translator.left(current);
            }
        }
    }
}
