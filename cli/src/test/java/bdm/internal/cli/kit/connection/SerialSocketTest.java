package bdm.internal.cli.kit.connection;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SerialSocketTest {
    @Test
    @Timeout(60)
    void keepsEarlyOutputAndServesOneClientAfterAnother() throws IOException {
        SerialSocket line = new SerialSocket("0");
        int port = Integer.parseInt(line.address().replaceAll(".*:", ""));
        line.write('>');
        for (int typed : new int[] {'a', 0xFF}) {
            try (Socket client = new Socket(InetAddress.getLoopbackAddress(), port)) {
                client.getOutputStream().write(typed);
                int received;
                do {
                    received = line.poll();
                } while (received < 0);
                assertThat(received).isEqualTo(typed);
                line.write('!');
                assertThat(client.getInputStream().read()).isEqualTo(typed == 'a' ? '>' : '!');
            }
        }
        line.close();
    }
}
