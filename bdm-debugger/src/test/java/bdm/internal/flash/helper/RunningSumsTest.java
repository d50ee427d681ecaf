package bdm.internal.flash.helper;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.testkit.FirmwareLike;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The faults of a BDM link, on the kinds of data that defeat weaker sums. */
class RunningSumsTest {
    private static final int SIZE = RunningSums.LARGEST_BLOCK;
    private static final int WORDS = SIZE / 2;

    static Stream<byte[]> blocks() {
        byte[] blank = new byte[SIZE];
        Arrays.fill(blank, (byte) 0xFF);
        byte[] halves = Arrays.copyOf(Arrays.copyOf(blank, SIZE / 2), SIZE);
        byte[] ramp = new byte[SIZE];
        for (int at = 0; at < SIZE; at++) {
            ramp[at] = (byte) at;
        }
        return Stream.of(new byte[SIZE], blank, halves, ramp, FirmwareLike.bytes(1, SIZE));
    }

    private static void assertShows(byte[] block, Consumer<CharBuffer> fault) {
        byte[] read = block.clone();
        fault.accept(ByteBuffer.wrap(read).asCharBuffer());
        assertThat(RunningSums.of(read, 0, SIZE).equals(RunningSums.of(block, 0, SIZE)))
                .isEqualTo(Arrays.equals(read, block));
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void showsFlipsAndSwapsAtEveryPowerOfTwoApart(byte[] block) {
        for (int distance = 1; distance < WORDS; distance *= 2) {
            int first = (WORDS - distance) / 2;
            int second = first + distance;
            for (int bit = 1; bit <= 0x8000; bit *= 2) {
                int mask = bit;
                assertShows(
                        block,
                        words -> List.of(first, second).forEach(at -> words.put(at, (char) (words.get(at) ^ mask))));
            }
            assertShows(block, words -> {
                char held = words.get(first);
                words.put(first, words.get(second)).put(second, held);
            });
        }
    }

    /** Up, down, down and up leaves the first two sums as they were. */
    @ParameterizedTest
    @MethodSource("blocks")
    void showsFourFlipsOfOneBitThatAreAPacketApart(byte[] block) {
        for (int distance = 16; distance <= 512; distance *= 2) {
            for (int bit = 1; bit <= 0x8000; bit *= 2) {
                byte[] held = block.clone();
                CharBuffer data = ByteBuffer.wrap(held).asCharBuffer();
                int mask = bit;
                List<Integer> places = List.of(5, 5 + distance, 5 + 2 * distance, 5 + 3 * distance);
                places.forEach(at -> data.put(at, (char) (data.get(at) & ~mask)));
                places.subList(1, 3).forEach(at -> data.put(at, (char) (data.get(at) | mask)));
                assertShows(held, words -> places.forEach(at -> words.put(at, (char) (words.get(at) ^ mask))));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void showsStuckLines(byte[] block) {
        for (int mask : new int[] {0x0001, 0x0100, 0x8000, 0xFF00, 0xFFFF}) {
            for (int level : new int[] {0, mask}) {
                for (int from : new int[] {0, WORDS / 2, WORDS - 2}) {
                    assertShows(block, words -> {
                        for (int at = from; at < WORDS; at++) {
                            words.put(at, (char) ((words.get(at) & ~mask) | level));
                        }
                    });
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void showsWordsThatAreLostOrRepeated(byte[] block) {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int count = 1 + trial % 2;
            int at = random.nextInt(WORDS - count);
            int length = 1 + random.nextInt(WORDS - count - at);
            assertShows(block, words -> words.put(at, words, at + count, length));
            assertShows(block, words -> words.put(at + count, words, at, length));
        }
    }
}
