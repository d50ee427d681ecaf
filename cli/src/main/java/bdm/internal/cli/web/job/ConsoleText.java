package bdm.internal.cli.web.job;

import bdm.internal.cli.web.state.PageFeed;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** The latest of what commands and the target's program have printed. */
final class ConsoleText extends OutputStream {
    private static final int MOST_BYTES = 40_000;

    private final PageFeed feed;
    /** Kept as bytes, since those of one character may come in several writes. */
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();

    private boolean changed;

    ConsoleText(PageFeed feed) {
        this.feed = feed;
    }

    @Override
    public void write(int next) {
        write(new byte[] {(byte) next}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) {
        text.write(bytes, start, length);
        if (text.size() > 2 * MOST_BYTES) {
            byte[] all = text.toByteArray();
            text.reset();
            text.write(all, all.length - MOST_BYTES, MOST_BYTES);
        }
        changed = true;
    }

    void print(String more) {
        byte[] bytes = more.getBytes(StandardCharsets.UTF_8);
        write(bytes, 0, bytes.length);
    }

    /** Shows the page what is new. A program prints a character at a time, so writing does not do this. */
    void publish() {
        if (changed) {
            changed = false;
            feed.set(PageFeed.CONSOLE, text.toString(StandardCharsets.UTF_8));
        }
    }
}
