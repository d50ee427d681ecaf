package bdm.internal.flash.helper;

import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import java.nio.ByteBuffer;
import java.time.Duration;

/** CRC-32s that the helper works out on the target. */
public final class HelperChecksums {
    /** The helper takes a block in groups of bytes and, much faster, in rounds of its ring. See helper.s. */
    private static final int GROUP = 16;

    private static final int RING = 1200;
    public static final int MOST_BLOCKS_AT_ONCE = 32;
    public static final int MOST_BYTES_AT_ONCE = 512 << 10;

    /** For the slowest clock, the most wait states and a long watchdog service. */
    private static final Duration LIMIT_PER_BYTE = Duration.ofNanos(30_000);

    private HelperChecksums() {}

    /** Sums blocks that follow each other from an even address, each a whole number of groups. */
    public static int[] of(Session session, FlashHelper helper, long address, int size, int count) {
        boolean hasRing = helper.room(Routine.CHECKSUM, Size.BYTE) >= RING + 4 + 4 * MOST_BLOCKS_AT_ONCE;
        int rounds = hasRing ? size / RING : 0;
        long resultsAt = helper.payloadAddress(Routine.CHECKSUM, Size.BYTE) + (hasRing ? RING + 4 : 0);
        HelperRequest request = new HelperRequest(Routine.CHECKSUM, Size.BYTE)
                .with(Register.A0, address)
                .with(Register.D2, count - 1)
                .with(Register.D3, (size - rounds * RING) / GROUP)
                .with(Register.D4, rounds)
                .with(Register.A2, resultsAt);
        helper.run(request, LIMIT_PER_BYTE.multipliedBy((long) size * count));
        int[] crcs = new int[count];
        ByteBuffer.wrap(session.memory().readChecked(resultsAt, 4 * count, Progress.NONE))
                .asIntBuffer()
                .get(crcs);
        return crcs;
    }
}
