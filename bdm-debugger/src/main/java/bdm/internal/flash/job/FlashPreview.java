package bdm.internal.flash.job;

import bdm.internal.board.Range;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.plan.FlashPlan;
import bdm.internal.image.Image;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * All that is known of a job while the flash is still unchanged.
 *
 * @param concerns the order's, and then those that the board has added
 * @param changing for each run of sectors that are written, the span of the bytes that were asked for
 * @param sectors those runs. Their other bytes are kept, but are at stake until the job is done
 * @param software empty unless ECU software is recognised before or after the job
 */
public record FlashPreview(
        List<FittedBank> banks,
        FlashPlan plan,
        List<Concern> concerns,
        List<Range> changing,
        List<Range> sectors,
        Optional<SoftwareChange> software) {
    private static final int MOST_RANGES_SHOWN = 6;

    public boolean changesFlash() {
        return !plan.changes().isEmpty();
    }

    /** Says what will change, a line for each remark. */
    public List<String> remarks() {
        List<String> lines = new ArrayList<>();
        plan.resumes().ifPresent(file -> lines.add("this board has an interrupted job: going on from " + file));
        banks.stream()
                .filter(FittedBank::isPresumed)
                .forEach(bank -> lines.add(bank.bank().name() + " is taken to hold " + bank.partNames()
                        + ": this pod can ask the chips only in a job that changes them, after its backup"));
        if (changesFlash()) {
            software.ifPresent(change -> lines.add(change.text()));
            lines.add("to change: " + list(changing)
                    + (changing.equals(sectors) ? "" : ", in the sectors " + list(sectors)));
        } else if (!plan.image().isEmpty()) {
            Image asked = plan.image();
            lines.add("nothing to change in " + new Range(asked.start(), asked.end() - asked.start()));
        }
        return lines;
    }

    private static String list(List<Range> ranges) {
        String shown =
                ranges.stream().limit(MOST_RANGES_SHOWN).map(Range::toString).collect(Collectors.joining(", "));
        int more = ranges.size() - MOST_RANGES_SHOWN;
        return more <= 0 ? shown : shown + " and " + more + " more, up to " + ranges.get(ranges.size() - 1);
    }
}
