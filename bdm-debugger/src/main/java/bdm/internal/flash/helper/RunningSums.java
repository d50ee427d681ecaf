package bdm.internal.flash.helper;

import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A Fletcher checksum of the third order: the sum of a block's words, the sum of those sums, and the sum of those.
 *
 * <p>Within {@link #LARGEST_BLOCK} the first sum never overflows. So it shows every fault that moves bits one way, such
 * as a stuck line, and only blank flash has the greatest. The second shows every fault in two words, such as a swap,
 * since a word's error times a distance stays below 2^32. Any other fault has to get past all three. Each group ends with an
 * exclusive or and a rotation of the third: four flips a packet apart could change a plain sum by a multiple of 2^32.
 */
public record RunningSums(int first, int second, int third) {
    /** A block is a whole number of these bytes. */
    public static final int GROUP = 32;

    public static final int LARGEST_BLOCK = 8 << 10;

    private static final int BYTES = 12;
    private static final int MOST_BLOCKS_AT_ONCE = 64;

    /** For the slowest clock and the most wait states. */
    private static final Duration LIMIT_PER_BYTE = Duration.ofNanos(30_000);

    public static RunningSums of(byte[] data, int offset, int length) {
        ByteBuffer words = ByteBuffer.wrap(data, offset, length);
        int first = 0;
        int second = 0;
        int third = 0;
        while (words.hasRemaining()) {
            for (int left = GROUP / 2; left > 0; left--) {
                first += words.getChar();
                second += first;
                third = left > 1 ? third + second : Integer.rotateLeft(third ^ second, 1);
            }
        }
        return new RunningSums(first, second, third);
    }

    /** Has the helper sum the first of some blocks that follow each other from an even address: as many as it can. */
    public static List<RunningSums> onTarget(Session session, FlashHelper helper, long address, int size, int blocks) {
        int count = Math.min(blocks, Math.min(MOST_BLOCKS_AT_ONCE, helper.room(Routine.SUMS, Size.WORD) / BYTES));
        helper.run(
                new HelperRequest(Routine.SUMS, Size.WORD)
                        .with(Register.A0, address)
                        .with(Register.D2, count - 1)
                        .with(Register.D3, size / GROUP - 1),
                LIMIT_PER_BYTE.multipliedBy((long) size * count));
        ByteBuffer results = ByteBuffer.wrap(session.memory()
                .readChecked(helper.payloadAddress(Routine.SUMS, Size.WORD), BYTES * count, Progress.NONE));
        List<RunningSums> sums = new ArrayList<>();
        while (results.hasRemaining()) {
            sums.add(new RunningSums(results.getInt(), results.getInt(), results.getInt()));
        }
        return sums;
    }
}
