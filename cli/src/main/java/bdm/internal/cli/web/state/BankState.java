package bdm.internal.cli.web.state;

import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import java.util.List;

/** A bank of flash, with the chips that were found in it. */
public record BankState(String name, String parts, int chips, long size, List<Sector> sectors) {
    public static List<BankState> of(List<FittedBank> banks) {
        return banks.stream()
                .map(bank -> new BankState(
                        bank.bank().name(),
                        bank.partNames() + (bank.isPresumed() ? " (presumed)" : ""),
                        bank.chips().size(),
                        bank.size(),
                        bank.sectors()))
                .toList();
    }
}
