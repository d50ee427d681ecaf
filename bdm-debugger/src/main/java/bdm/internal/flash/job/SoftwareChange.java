package bdm.internal.flash.job;

import bdm.internal.ecu.EcuIdentity;
import java.util.Optional;

/** The ECU software that a job replaces and brings. Either is empty if the flash holds none that is recognised. */
public record SoftwareChange(Optional<EcuIdentity> before, Optional<EcuIdentity> after) {
    public String text() {
        if (before.isEmpty()) {
            return "software: " + describe(after) + " replaces " + describe(before);
        }
        boolean sameName = describe(before).equals(describe(after));
        return "software: " + describe(before) + " is replaced by " + (sameName ? "a changed copy" : describe(after));
    }

    private static String describe(Optional<EcuIdentity> software) {
        return software.map(EcuIdentity::describe).orElse("contents that are not recognised");
    }
}
