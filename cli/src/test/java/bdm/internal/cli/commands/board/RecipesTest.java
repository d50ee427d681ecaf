package bdm.internal.cli.commands.board;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Board;
import bdm.internal.board.BoardMemory;
import bdm.internal.board.Boards;
import bdm.internal.board.FlashBank;
import bdm.internal.board.KeepAlive;
import bdm.internal.board.Range;
import bdm.internal.board.SetUpStep;
import bdm.internal.cli.Bdm;
import bdm.internal.testkit.Outside;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each built-in board's set-up, run on the simulated board. */
class RecipesTest {
    @TempDir
    Path folder;

    static List<String> boards() {
        return Boards.names();
    }

    private String randomFile(long address, int size) throws IOException {
        byte[] bytes = new byte[size];
        new Random(address).nextBytes(bytes);
        // At a bank's start this is the reset vector, which must point where something answers.
        if (size >= 8) {
            ByteBuffer.wrap(bytes).putInt(4, 0x400);
        }
        return Files.write(folder.resolve(address + ".bin"), bytes) + "@" + address;
    }

    private List<String> bothEnds(Range range, List<Long> leftOut) throws IOException {
        List<String> files = new ArrayList<>();
        for (long start : new TreeSet<>(List.of(range.address(), range.end() - 256))) {
            long from = start;
            for (long at = start; at <= start + 256; at++) {
                if (at == start + 256 || leftOut.contains(at)) {
                    if (at > from) {
                        files.add(randomFile(from, (int) (at - from)));
                    }
                    from = at + 1;
                }
            }
        }
        return files;
    }

    /** Returns the bytes that cannot keep what is put there: fixed ones, and those that feed a watchdog. */
    private static List<Long> unsettable(Board board, BoardMemory memory) {
        List<Long> bytes = new ArrayList<>();
        memory.readback()
                .fixed()
                .keySet()
                .forEach(offset -> bytes.add(memory.address().getAsLong() + offset));
        for (SetUpStep step : board.keepAlive().map(KeepAlive::steps).orElse(List.of())) {
            if (step instanceof SetUpStep.Modify modify) {
                LongStream.range(0, modify.size().bytes()).forEach(offset -> bytes.add(modify.address() + offset));
            }
        }
        return bytes;
    }

    @ParameterizedTest
    @MethodSource("boards")
    void theSetUpMakesFlashRomAndRamReachable(String name) throws IOException {
        Board board = Boards.load(name);
        List<String> preloaded = new ArrayList<>();
        List<String> loaded = new ArrayList<>();
        StringBuilder script = new StringBuilder("sleep 1s");
        for (FlashBank bank : board.flash()) {
            preloaded.addAll(bothEnds(bank.range(), List.of()));
        }
        for (BoardMemory memory : board.memories()) {
            if (memory.address().isPresent() && !memory.readback().writeOnly()) {
                List<String> files = memory.kind() == BoardMemory.Kind.RAM ? loaded : preloaded;
                long start = memory.address().getAsLong();
                files.addAll(bothEnds(new Range(start, memory.size()), unsettable(board, memory)));
                memory.readback()
                        .fixed()
                        .forEach((offset, value) ->
                                script.append("; assert [%d].b == %d".formatted(start + offset, value)));
            }
        }
        if (board.helperRam().isPresent()) {
            loaded.addAll(bothEnds(board.helperRam().get(), List.of()));
        }
        List<String> words = new ArrayList<>(List.of("--board", name));
        preloaded.forEach(file -> words.addAll(List.of("--sim-image", file)));

        loaded.forEach(file -> script.append("; load '").append(file).append("'"));
        loaded.addAll(preloaded);
        loaded.forEach(file -> script.append("; verify '").append(file).append("'"));
        words.addAll(List.of("exec", script.toString()));
        Bdm.sim(words.toArray()).exits(0);
    }

    @ParameterizedTest
    @CsvSource({"trionic5.2", "trionic5.5", "trionic7", "mrm332", "hp58503a", "bcc332", "flat"})
    void theStatedSystemClockIsWhatTheSetUpGives(String name) {
        assertThat(Bdm.sim("--board", name, "--json", "map").exits(0).out())
                .contains("\"systemHz\":" + Boards.load(name).clock().systemHz().getAsLong() + ",\"locked\":true");
    }

    @Test
    void theManualsSampleFileSwitchesVppAndFeedsItsWatchdog() throws IOException {
        String manual = Files.readString(Outside.project("docs/boards.md"));
        int start = manual.indexOf("\n```toml\n") + "\n```toml\n".length();
        Path file =
                Files.writeString(folder.resolve("sample.toml"), manual.substring(start, manual.indexOf("```", start)));
        Bdm.sim("--board", file, "exec", """
                sleep 1s; mw.w 0 0x40; mw.w 0x8000 0; assert [0].w == 0x98
                mw.b sim.porte 4; mw.b sim.ddre 4; mw.b sim.pepar 0xFB; sleep 10ms
                mw.w 0 0x50; mw.w 0 0x40; mw.w 0x8000 0x1234; sleep 1ms; mw.w 0 0xFF
                assert [calibration].w == 0x1234""").exits(0);
    }
}
