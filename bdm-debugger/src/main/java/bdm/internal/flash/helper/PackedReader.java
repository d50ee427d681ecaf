package bdm.internal.flash.helper;

import static bdm.internal.flash.helper.PackedChunks.CHUNK;

import bdm.error.TargetException;
import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.IntConsumer;

/**
 * Reads flash or ROM once, packed by the helper where measuring shows that to be quicker. The caller has to check the
 * result against a checksum. The last bytes always come through {@code TargetMemory}, and so with its known answers.
 */
public final class PackedReader {
    /** The packer's table holds offsets of 16 bits. */
    private static final int LARGEST_BLOCK = 64 << 10;

    private static final int LEAST_BLOCK = 4 << 10;
    private static final int SAMPLE = 2 << 10;

    /** What packing costs for each byte that goes in, and so must be saved on half of them. */
    private static final int PACKING_CLOCKS = 50;

    /** A block is judged after this many chunks, and the pod after this many blocks in a row that gained nothing. */
    private static final int TRIAL_CHUNKS = 6;

    private static final int TRIAL_BLOCKS = 3;

    /** Packing may seem this much slower: data packs unevenly, and fewer bytes on the line are fewer to go wrong. */
    private static final double TOLERANCE = 1.25;

    /** A chunk of blank flash stands for 16K. */
    private static final Duration CHUNK_LIMIT = Duration.ofSeconds(2);

    private final Session session;
    private final DebugPort port;
    private final FlashHelper helper;
    private long nanosPerByte = -1;
    private int losses;

    public PackedReader(Session session, FlashHelper helper) {
        this.session = session;
        this.helper = helper;
        port = session.port();
    }

    /** Reads an even number of bytes from an even address. */
    public byte[] read(long address, int length, Progress progress) {
        ByteBuffer data = ByteBuffer.allocate(length);
        if (nanosPerByte < 0 && length >= LEAST_BLOCK) {
            Duration started = port.elapsed();
            data.put(session.memory().read(address, SAMPLE));
            nanosPerByte = port.elapsed().minus(started).toNanos() / SAMPLE;
        }
        while (data.hasRemaining()) {
            int start = data.position();
            ByteBuffer block = data.slice(start, Math.min(data.remaining(), LARGEST_BLOCK));
            IntConsumer report = done -> progress.update("reading", start + done, length);
            if (block.remaining() >= LEAST_BLOCK && isWorthTrying()) {
                losses = readPacked(address + start, block, report) ? 0 : losses + 1;
            }
            int packed = block.position();
            block.put(session.memory()
                    .read(
                            address + start + packed,
                            block.remaining(),
                            (phase, done, total) -> report.accept(packed + (int) done)));
            data.position(start + block.position());
        }
        return data.array();
    }

    private boolean isWorthTrying() {
        return losses < TRIAL_BLOCKS
                && nanosPerByte / 2 > helper.nanosOf(PACKING_CLOCKS)
                && helper.room(Routine.PACK, Size.WORD) >= PackedChunks.TABLE + CHUNK;
    }

    /** Fills a first part of a block, and tells whether packing went well to the end. */
    private boolean readPacked(long address, ByteBuffer block, IntConsumer progress) {
        session.options().cancellation().check();
        helper.run(
                new HelperRequest(Routine.PACK, Size.WORD)
                        .with(Register.A0, address)
                        .with(Register.D5, address + block.limit() - PackedChunks.TAIL)
                        .brief(),
                CHUNK_LIMIT);
        long chunkAt = helper.payloadAddress(Routine.PACK, Size.WORD) + PackedChunks.TABLE;
        PackedChunks chunks = new PackedChunks(block);
        Duration started = port.elapsed();
        while (true) {
            // Only TargetMemory feeds an outside watchdog on the way.
            byte[] chunk = session.board().keepAlive().isPresent()
                    ? session.memory().read(chunkAt, CHUNK)
                    : port.readBlock(chunkAt, CHUNK);
            if (!chunks.isNext(chunk)) {
                chunk = session.memory().readChecked(chunkAt, CHUNK, Progress.NONE);
            }
            if (!chunks.isNext(chunk)) {
                return false;
            }
            chunks.take(chunk);
            progress.accept(block.position());
            if (chunks.isAtEnd()) {
                return true;
            }
            long spent = port.elapsed().minus(started).toNanos();
            boolean gains =
                    chunks.taken() * CHUNK < block.position() && spent < TOLERANCE * nanosPerByte * block.position();
            if (chunks.taken() >= TRIAL_CHUNKS && !gains) {
                return false;
            }
            session.options().cancellation().check();
            packNext();
        }
    }

    /**
     * Goes behind the session's back, since its look at each entry would cost more than packing saves. A sound chunk has
     * just shown that the CPU stands at the packer's BGND, where the session knows it to be, and it stops there again.
     */
    private void packNext() {
        port.expectBgnd();
        port.go();
        if (!port.awaitFreeze(CHUNK_LIMIT)) {
            throw new TargetException("the flash helper did not come back: the target was reset, as by a watchdog"
                    + " or a dip in its supply, or a bus cycle hangs");
        }
    }
}
