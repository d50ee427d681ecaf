package bdm.internal.transport;

import static bdm.internal.transport.Bench.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Boards;
import bdm.internal.doctor.Diagnosis;
import bdm.internal.doctor.Doctor;
import bdm.internal.doctor.Finding;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.sim.SimFault;
import bdm.internal.transport.model.PodModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The doctor comes to the right cause through every pod, however little its firmware tells. */
@ParameterizedClass
@EnumSource(value = PodModel.class, mode = EnumSource.Mode.EXCLUDE, names = "COMBI_MBED_CLONE")
final class DoctorOnModelsTest {
    private final PodModel model;

    DoctorOnModelsTest(PodModel model) {
        this.model = model;
    }

    private static Diagnosis examine(DebugPort port) {
        return Doctor.examine(port, Boards.flat(), null, sessionOptions(), finding -> {});
    }

    private static String story(Diagnosis diagnosis) {
        return diagnosis.failure().orElseThrow().toString();
    }

    @Test
    void healthyBoardPasses() {
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.open();
            Diagnosis diagnosis = examine(port);
            assertThat(diagnosis.findings())
                    .extracting(Finding::verdict)
                    .as("%s", diagnosis)
                    .isSubsetOf(Finding.Verdict.OK, Finding.Verdict.SKIPPED);
            assertThat(diagnosis.fastestHertz().isPresent())
                    .isEqualTo(port.abilities().contains(Ability.SET_CLOCK));
        }
    }

    @Test
    void namesMissingPower() {
        Bench bench = new Bench(model);
        bench.device.header().cutPower();
        assertThat(story(examine(bench.open()))).contains("causes=[The board has no power");
    }

    @Test
    void namesAStuckDso() {
        assertThat(story(examine(new Bench(model, SimFault.Condition.STUCK_LOW).open())))
                .contains("DSO");
        assertThat(story(examine(new Bench(model, SimFault.Condition.STUCK_HIGH).open())))
                .contains("DSO");
    }

    @Test
    void namesAWatchdog() {
        DebugPort port = new Bench(model, SimFault.Condition.SIMCR_00CF).open();
        assertThat(story(Doctor.examine(port, Boards.bare(), null, sessionOptions(), finding -> {})))
                .contains("A watchdog is resetting");
    }
}
