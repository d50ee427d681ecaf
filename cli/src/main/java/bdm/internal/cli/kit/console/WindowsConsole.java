package bdm.internal.cli.kit.console;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/** Shows UTF-8 in a Windows console, which takes bytes in a code page of its own. Files and pipes stay UTF-8. */
final class WindowsConsole extends OutputStream {

    private final OutputStream console;
    private final Charset codePage;
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
    /** The start of a character whose other bytes are still to come. */
    private ByteBuffer unfinished = ByteBuffer.allocate(0);

    WindowsConsole(OutputStream console, Charset codePage) {
        this.console = console;
        this.codePage = codePage;
    }

    /** Returns the code page of {@code stdout} or {@code stderr}, if that stream is a console. */
    static Optional<Charset> codePage(Properties system, String stream) {
        // Java 17 names an encoding only for a console. Later ones name the native encoding for all else.
        String name = system.getProperty("sun." + stream + ".encoding");
        if (name == null) {
            name = system.getProperty(stream + ".encoding");
            if (name == null || name.equals(system.getProperty("native.encoding"))) {
                return Optional.empty();
            }
        }
        return Optional.of(Charset.isSupported(name) ? Charset.forName(name) : StandardCharsets.UTF_8);
    }

    /** The classic console window prints colour codes as text. Those that obey them set one of these variables. */
    static boolean showsColour(Map<String, String> environment) {
        return environment.containsKey("WT_SESSION")
                || environment.containsKey("TERM")
                || environment.containsKey("TERM_PROGRAM")
                || "ON".equals(environment.get("ConEmuANSI"));
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
        unfinished = ByteBuffer.allocate(unfinished.remaining() + length)
                .put(unfinished)
                .put(bytes, offset, length)
                .flip();
        CharBuffer text = CharBuffer.allocate(unfinished.remaining());
        utf8.decode(unfinished, text, false);
        console.write(text.flip().toString().getBytes(codePage));
    }

    @Override
    public void flush() throws IOException {
        console.flush();
    }
}
