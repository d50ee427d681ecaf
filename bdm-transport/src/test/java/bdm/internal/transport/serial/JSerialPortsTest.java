package bdm.internal.transport.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import bdm.error.PodException;
import bdm.internal.transport.Bench;
import bdm.internal.transport.model.PodModel;
import bdm.internal.transport.model.Pty;
import bdm.internal.transport.model.SerialModel;
import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
final class JSerialPortsTest {
    private static final SerialPorts.Settings SETTINGS = new SerialPorts.Settings(921_600, true);

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"13, dialout", "2, no such port", "16, busy", "11, busy", "25, not a serial", "22, 921600", "5, error 5"
    })
    void eachErrorNamesItsCure(int errno, String cure) {
        SerialPort port = mock(SerialPort.class);
        when(port.getLastErrorCode()).thenReturn(errno);
        assertThatThrownBy(() -> JSerialPorts.open(port, "port", SETTINGS))
                .isInstanceOf(PodException.class)
                .hasMessageContaining(cure);
    }

    @Test
    void writeThatFlowControlHoldsUpEnds() {
        SerialPort port = mock(SerialPort.class);
        when(port.openPort()).thenReturn(true);
        when(port.writeBytes(any(), anyInt(), anyInt())).thenReturn(0);
        try (SerialLine line = JSerialPorts.open(port, "port", SETTINGS)) {
            assertThatThrownBy(() -> line.write(new byte[1], Duration.ofMillis(20)))
                    .hasMessageContaining("takes no data");
        }
        verify(port).setFlowControl(SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED);
        verify(port).closePort();
    }

    @Test
    void missingPathAndPlainFileAreRefused() throws IOException {
        assertThatThrownBy(() -> open(folder.resolve("gone"))).hasMessageContaining("no such port");
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(() -> open(file)).hasMessageContaining("not a serial port");
    }

    @Test
    void portInUseIsBusy() throws InterruptedException {
        try (Pty pty = new Pty((SerialModel) new Bench(PodModel.USB_BDM).device, folder)) {
            SerialLine first = open(pty.path());
            assertThatThrownBy(() -> open(pty.path())).hasMessageContaining("busy");
            first.close();
        }
    }

    private static SerialLine open(Path path) {
        return new JSerialPorts().open(path.toString(), SETTINGS);
    }

    @Test
    void anAnswerThatCameWhileTheHostWasHeldUpIsRead() {
        SerialPort port = mock(SerialPort.class);
        when(port.openPort()).thenReturn(true);
        when(port.readBytes(any(), anyInt())).thenReturn(0, 3);
        when(port.bytesAvailable()).thenReturn(3);

        try (SerialLine line = JSerialPorts.open(port, "port", SETTINGS)) {
            assertThat(line.read(Duration.ZERO)).hasSize(3);
        }
    }
}
