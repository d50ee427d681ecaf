package bdm.internal.cli.kit.flash;

import bdm.internal.board.FlashPart;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An identified bank, as text and as JSON. */
public record BankReport(
        String name, long start, long bytes, String wiring, String family, List<Chip> chips, List<Run> sectors) {
    /** An EEPROM has no codes, and those of presumed chips have not been read. */
    record Chip(
            String part, @Nullable Integer maker, @Nullable Integer device) {
        static Chip of(FlashPart part, boolean presumed) {
            return part.family().hasCodes() && !presumed
                    ? new Chip(part.name(), part.maker(), part.device())
                    : new Chip(part.name(), null, null);
        }

        String text() {
            return maker == null || device == null
                    ? part + " (as the board file says)"
                    : part + " (maker " + Hex.digits(maker, 2) + ", device " + Hex.digits(device, device > 0xFF ? 4 : 2)
                            + ")";
        }
    }

    /** Neighbouring sectors of one size. */
    record Run(long start, int count, int bytes) {}

    public static BankReport of(FittedBank fitted) {
        List<Run> runs = new ArrayList<>();
        for (Sector sector : fitted.sectors()) {
            int last = runs.size() - 1;
            if (last >= 0 && runs.get(last).bytes == sector.size()) {
                runs.set(last, new Run(runs.get(last).start, runs.get(last).count + 1, sector.size()));
            } else {
                runs.add(new Run(sector.address(), 1, sector.size()));
            }
        }
        return new BankReport(
                fitted.bank().name(),
                fitted.bank().address(),
                fitted.size(),
                fitted.bank().wiring().label(),
                fitted.family().label(),
                fitted.chips().stream()
                        .map(part -> Chip.of(part, fitted.isPresumed()))
                        .toList(),
                runs);
    }

    String headline() {
        String parts = chips.stream().distinct().map(Chip::text).collect(Collectors.joining(" and "));
        return name + ": " + parts + ", " + wiring + ", " + Numbers.formatSize(bytes) + " at " + Hex.address(start);
    }

    public String text() {
        return headline()
                + sectors.stream()
                        .map(run -> "\n  " + Hex.range(run.start, (long) run.count * run.bytes) + "  " + run.count
                                + " x " + Numbers.formatSize(run.bytes))
                        .collect(Collectors.joining());
    }
}
