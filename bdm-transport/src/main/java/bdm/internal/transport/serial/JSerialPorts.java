package bdm.internal.transport.serial;

import bdm.error.PodException;
import bdm.internal.protocol.HostSystem;
import bdm.internal.transport.io.DeviceNodes;
import bdm.internal.transport.io.ExitWork;
import bdm.internal.transport.io.PortInfo;
import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** Serial ports through jSerialComm. It lists no ptys, but opens them by path. */
public final class JSerialPorts implements SerialPorts {
    private static final String FORBIDDEN =
            "permission denied. Join the group that owns it (dialout or uucp), then log in again";
    private static final String MISSING = "there is no such port. Plug the pod in; `bdm pods` lists the ports";
    private static final String BUSY = "it is busy. Close the other program that is using it";
    private static final AtomicBoolean EXIT_HOOKED = new AtomicBoolean();

    @Override
    public List<PortInfo> list() {
        try {
            return Arrays.stream(SerialPort.getCommPorts())
                    .map(JSerialPorts::describe)
                    .toList();
        } catch (LinkageError e) {
            throw notLoaded(e);
        }
    }

    private static PortInfo describe(SerialPort port) {
        String path = HostSystem.WINDOWS ? port.getSystemPortName() : port.getSystemPortPath();
        boolean forbidden = !HostSystem.WINDOWS && DeviceNodes.forbidden(Path.of(path));
        return new PortInfo(
                path,
                "serial port " + path + " (" + port.getPortDescription() + ")",
                forbidden ? Optional.of(FORBIDDEN) : Optional.empty());
    }

    @Override
    public SerialLine open(String path, Settings settings) {
        // Given a path that does not exist, jSerialComm would try its last part under /dev: some other device.
        if (!HostSystem.WINDOWS && path.contains("/") && !new File(path).exists()) {
            throw new PodException("cannot open " + path + ": " + MISSING);
        }
        SerialPort port;
        try {
            port = SerialPort.getCommPort(path);
        } catch (SerialPortInvalidPortException e) {
            throw new PodException("cannot open " + path + ": " + MISSING, e);
        } catch (LinkageError e) {
            throw notLoaded(e);
        }
        if (!EXIT_HOOKED.getAndSet(true)) {
            // jSerialComm closes every port in a shutdown hook of its own, but runs these first.
            SerialPort.addShutdownHook(new Thread(ExitWork::await, "bdm-serial-exit"));
        }
        return open(port, path, settings);
    }

    static SerialLine open(SerialPort port, String path, Settings settings) {
        port.setComPortParameters(settings.baud(), 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setFlowControl(
                settings.rtsCts()
                        ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
                        : SerialPort.FLOW_CONTROL_DISABLED);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, JSerialLine.READ_MILLIS, 0);
        if (!port.openPort()) {
            int code = port.getLastErrorCode();
            // jSerialComm also says "no such file" of a port that this process has open already.
            boolean ours = !HostSystem.WINDOWS && code == 2 && new File(path).exists();
            throw new PodException("cannot open " + path + ": " + (ours ? BUSY : explain(code, settings)));
        }
        return new JSerialLine(port, path);
    }

    /** The code is errno, or GetLastError on Windows, where a port in use gives "access denied". */
    private static String explain(int code, Settings settings) {
        if (HostSystem.WINDOWS) {
            return code == 5 || code == 32 ? BUSY : code == 2 || code == 3 ? MISSING : "system error " + code;
        }
        return switch (code) {
            case 1, 13 -> FORBIDDEN;
            case 2, 6, 19 -> MISSING;
            case 11, 16, 35 -> BUSY;
            case 21, 25 -> "it is not a serial port. `bdm pods` lists the ports";
            case 22 -> "it cannot be set to " + settings.baud() + " baud. Check that it is the pod's port";
            default -> "system error " + code + ". Replug the pod";
        };
    }

    private static PodException notLoaded(LinkageError e) {
        return new PodException("serial ports cannot be used: jSerialComm did not load (" + e.getMessage() + ")", e);
    }
}
