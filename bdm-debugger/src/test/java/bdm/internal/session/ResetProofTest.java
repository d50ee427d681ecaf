package bdm.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import bdm.internal.sim.Simulator;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ResetProofTest {
    private static final int BRANCH_TO_SELF = 0x60FE;

    private final Board board = Boards.load("trionic5.5");
    private final Simulator simulator = new Simulator(board);
    private final PoorPod pod = new PoorPod(simulator);

    private Session connect() {
        return Session.open(pod.port, board, null, UsualOptions.session());
    }

    private void assertNotReset(ThrowingCallable reset) {
        pod.resetOnlyHalts = true;
        assertThatThrownBy(reset).isInstanceOf(TargetException.class).hasMessageContaining("was not reset");
    }

    @Test
    void aRunningProgramThatIsOnlyHaltedKeepsItsVbr() {
        Session session = connect();
        session.memory().write(0x100000, Size.WORD, BRANCH_TO_SELF);
        session.registers().set(Register.PC, 0x100000);
        session.registers().set(Register.VBR, 0x40000);
        session.go();
        assertNotReset(this::connect);
        assertThat(simulator.simulation().peekRegister(Register.VBR)).isEqualTo(0x40000);
    }

    @Test
    void aSecondResetIsProvenThoughNothingHasRun() {
        Session session = connect();
        assertNotReset(() -> session.reset(true));
        assertThat(session.isAsSetUp()).isFalse();
    }

    @Test
    void aTargetThatAnotherProgramLeftAtItsResetVectorProvesNothing() {
        connect();
        pod.port.writeRegisters(List.of(new RegisterValue(Register.PCC, -1)));
        assertNotReset(this::connect);
    }

    @Test
    void aTrueResetOfAHaltedTargetLeavesNoTrace() {
        connect();
        Session session = connect();
        assertThat(session.entry().orElseThrow().cause()).isNotEqualTo(BdmEntry.Cause.BKPT);
        assertThat(session.registers().get(Register.VBR)).isZero();
        assertThat(session.isAsSetUp()).isTrue();
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    @Test
    void aResetThatEndsInBdmSpoilsTheNextRead() {
        Session session = connect();
        pod.port.resetIntoBdm();
        pod.port.writeRegisters(List.of(new RegisterValue(Register.SFC, 5)));
        pod.port.writeRegisters(List.of(new RegisterValue(Register.PCC, -1)));
        assertThatThrownBy(() -> session.memory().read(0xFFFA00, 8)).hasMessageContaining("was reset");
    }
}
