package bdm.internal.discovery.probe;

import bdm.internal.board.Range;
import bdm.internal.board.Select;
import bdm.internal.chip.SelectSettings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The constants that a ROM's code moves into the selects' registers, whether or not that code runs at boot. */
final class SelectWrites {
    private static final int MOVE_WORD_TO_SHORT = 0x31FC;
    private static final int MOVE_WORD_TO_LONG = 0x33FC;
    private static final int MOVE_LONG_TO_SHORT = 0x21FC;
    private static final int MOVE_LONG_TO_LONG = 0x23FC;
    private static final int LONGEST_INSTRUCTION = 10;
    private static final long BUS = 0xFF_FFFF;
    private static final Range REGISTERS = new Range(SelectSettings.baseRegister(Select.CSBOOT), 48);

    private final Map<Long, List<Integer>> values = new HashMap<>();

    SelectWrites(byte[] rom) {
        ByteBuffer code = ByteBuffer.wrap(rom);
        for (int at = 0; at + LONGEST_INSTRUCTION <= rom.length; at += 2) {
            int opcode = code.getChar(at);
            if (opcode == MOVE_WORD_TO_SHORT || opcode == MOVE_WORD_TO_LONG) {
                add(opcode == MOVE_WORD_TO_SHORT ? code.getShort(at + 4) : code.getInt(at + 4), code.getChar(at + 2));
            } else if (opcode == MOVE_LONG_TO_SHORT || opcode == MOVE_LONG_TO_LONG) {
                int address = opcode == MOVE_LONG_TO_SHORT ? code.getShort(at + 6) : code.getInt(at + 6);
                add(address, code.getChar(at + 2));
                add(address + 2, code.getChar(at + 4));
            }
        }
    }

    List<Integer> bases(Select select) {
        return values.getOrDefault(SelectSettings.baseRegister(select), List.of());
    }

    List<Integer> options(Select select) {
        return values.getOrDefault(SelectSettings.optionRegister(select), List.of());
    }

    private void add(int address, int value) {
        if (REGISTERS.contains(address & BUS)) {
            values.computeIfAbsent(address & BUS, none -> new ArrayList<>()).add(value);
        }
    }
}
