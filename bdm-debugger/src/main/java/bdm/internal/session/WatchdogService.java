package bdm.internal.session;

import bdm.internal.board.Board;
import bdm.internal.board.KeepAlive;
import bdm.internal.board.SetUpStep;
import bdm.internal.protocol.Cpu32;
import bdm.internal.protocol.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The code with which a program of ours on the target feeds the board's watchdogs. */
public final class WatchdogService {
    /** SWSR of the 6833x SIM, which takes 55 and then AA. The 68F375 has it too. */
    private static final long SWSR = 0xFFFA27;

    private WatchdogService() {}

    /** Returns code that runs at any address, uses only D7 and returns through A6. */
    public static byte[] code(Board board) {
        List<SetUpStep> steps = new ArrayList<>();
        if (board.chip().hasSim() || board.chip().label().equals("68F375")) {
            steps.add(new SetUpStep.Write(SWSR, Size.BYTE, 0x55, SetUpStep.SUPERVISOR_DATA));
            steps.add(new SetUpStep.Write(SWSR, Size.BYTE, 0xAA, SetUpStep.SUPERVISOR_DATA));
        }
        steps.addAll(board.keepAlive().map(KeepAlive::steps).orElse(List.of()));
        return compile(steps);
    }

    static byte[] compile(List<SetUpStep> steps) {
        ByteBuffer code = ByteBuffer.allocate(24 * steps.size() + 2);
        for (SetUpStep step : steps) {
            if (step instanceof SetUpStep.Write write) {
                immediate(code, Cpu32.move(write.size()) | 0x03FC, write.size(), write.value()); // move #value,address
                code.putInt((int) write.address());
            } else if (step instanceof SetUpStep.Modify modify) {
                Size size = modify.size();
                int sizeField = (size.bytes() / 2) << 6;
                code.putShort((short) (Cpu32.move(size) | 0x0E39)).putInt((int) modify.address()); // move address,d7
                immediate(code, 0x0207 | sizeField, size, modify.keep()); // andi #keep,d7
                immediate(code, 0x0A07 | sizeField, size, modify.flip()); // eori #flip,d7
                code.putShort((short) (Cpu32.move(size) | 0x03C7)).putInt((int) modify.address()); // move d7,address
            }
        }
        code.putShort((short) 0x4ED6); // jmp (a6)
        return Arrays.copyOf(code.array(), code.position());
    }

    private static void immediate(ByteBuffer code, int opcode, Size size, int value) {
        code.putShort((short) opcode);
        if (size == Size.LONG) {
            code.putInt(value);
        } else {
            code.putShort((short) (value & size.mask()));
        }
    }
}
