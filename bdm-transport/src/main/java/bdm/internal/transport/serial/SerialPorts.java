package bdm.internal.transport.serial;

import bdm.internal.protocol.HostSystem;
import bdm.internal.transport.io.PortInfo;
import java.util.List;

/** The machine's serial ports. */
public interface SerialPorts {
    /** A port as this system names them, for messages. */
    String EXAMPLE = HostSystem.WINDOWS ? "COM3" : "/dev/ttyUSB0";

    /** A port's speed and flow control. Characters are always 8N1. */
    record Settings(int baud, boolean rtsCts) {}

    List<PortInfo> list();

    SerialLine open(String path, Settings settings);
}
