package bdm.internal.flash.dump;

import bdm.internal.board.Range;
import bdm.internal.flash.helper.FlashHelper;
import bdm.internal.flash.helper.PackedReader;
import bdm.internal.flash.helper.RunningSums;
import bdm.internal.flash.part.Sector;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.TargetMemory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads flash or ROM once, checks each block against sums from the helper, and reads again only those that differ. */
final class SummedReader {
    private static final int PIECE = 64;

    private record Block(Sector place, RunningSums sums) {
        boolean isHeldBy(byte[] data, int offset) {
            return RunningSums.of(data, offset, place.size()).equals(sums);
        }

        boolean isBlank() {
            return isHeldBy(place.blank(), 0);
        }
    }

    private final Session session;
    private final TargetMemory memory;
    private final FlashHelper helper;
    private final PackedReader reader;

    SummedReader(Session session, FlashHelper helper) {
        this.session = session;
        this.helper = helper;
        memory = session.memory();
        reader = new PackedReader(session, helper);
    }

    /** The helper takes whole groups from an aligned address, so the few bytes at either end are read twice. */
    byte[] read(Range range, Progress progress) {
        int size = Math.toIntExact(range.size());
        int head = (int) (-range.address() & 3);
        progress.update(MemoryDump.ONE_PASS, 0, size);
        List<Block> blocks = sum(range.address() + head, (size - head) / RunningSums.GROUP * RunningSums.GROUP);
        ByteBuffer data = ByteBuffer.allocate(size).put(memory.readChecked(range.address(), head, Progress.NONE));
        for (int first = 0; first < blocks.size(); ) {
            session.options().cancellation().check();
            int before = data.position();
            List<Block> run = firstRun(blocks.subList(first, blocks.size()));
            data.put(read(
                    run,
                    (phase, done, total) ->
                            progress.update(MemoryDump.ONE_PASS, Math.min(size - 1, before + done), size)));
            first += run.size();
        }
        data.put(memory.readChecked(range.address() + data.position(), data.remaining(), Progress.NONE));
        progress.update(MemoryDump.ONE_PASS, size, size);
        return data.array();
    }

    private List<Block> sum(long address, int length) {
        List<Block> blocks = new ArrayList<>();
        for (int done = 0; done < length; ) {
            session.options().cancellation().check();
            int size = Math.min(RunningSums.LARGEST_BLOCK, length - done);
            for (RunningSums sums :
                    RunningSums.onTarget(session, helper, address + done, size, (length - done) / size)) {
                blocks.add(new Block(new Sector(address + done, size), sums));
                done += size;
            }
        }
        return blocks;
    }

    /** Returns a blank block, or all before the next, since each reading costs round trips. */
    private static List<Block> firstRun(List<Block> blocks) {
        return blocks.get(0).isBlank()
                ? blocks.subList(0, 1)
                : blocks.stream().takeWhile(block -> !block.isBlank()).toList();
    }

    /** A blank block is not read. */
    private byte[] read(List<Block> run, Progress progress) {
        Sector first = run.get(0).place;
        if (run.get(0).isBlank()) {
            return first.blank();
        }
        byte[] bytes = reader.read(
                first.address(), (int) (run.get(run.size() - 1).place.end() - first.address()), progress);
        for (Block block : run) {
            int offset = (int) (block.place.address() - first.address());
            if (!block.isHeldBy(bytes, offset)) {
                session.options().cancellation().check();
                mend(block.place, bytes, offset);
                if (!block.isHeldBy(bytes, offset)
                        && !sum(block.place.address(), block.place.size())
                                .get(0)
                                .isHeldBy(bytes, offset)) {
                    throw new DisputedReadingException(block.place);
                }
            }
        }
        return bytes;
    }

    /** A noisy link may never bring a whole block right, so it is settled piece by piece. */
    private void mend(Sector block, byte[] bytes, int offset) {
        byte[] second = memory.read(block.address(), block.size());
        for (int at = 0; at < second.length; at += PIECE) {
            int end = Math.min(second.length, at + PIECE);
            if (!Arrays.equals(bytes, offset + at, offset + end, second, at, end)) {
                byte[] settled = memory.readUntilSteady(block.address() + at, Arrays.copyOfRange(second, at, end));
                System.arraycopy(settled, 0, bytes, offset + at, settled.length);
            }
        }
    }
}
