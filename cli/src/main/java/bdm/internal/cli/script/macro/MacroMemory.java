package bdm.internal.cli.script.macro;

import bdm.error.InputException;
import bdm.internal.board.SetUpStep;
import bdm.internal.cli.kit.command.Dispatcher;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.control.LastListing;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.flash.doubt.PaddedNumbers;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** BD32's {@code md}, {@code dasm}, {@code mm} and {@code bf}, and where each left off. */
final class MacroMemory {
    private final TargetAccess target;
    private final Expressions expressions;
    private final Dispatcher dispatcher;
    private final LastListing lastListing;
    private int functionCode = SetUpStep.SUPERVISOR_DATA;
    private long displayAddress;
    private long displayBytes = 0x100;
    private long instructions = 10;
    private long editAddress;

    MacroMemory(TargetAccess target, Expressions expressions, Dispatcher dispatcher, LastListing lastListing) {
        this.lastListing = lastListing;
        this.target = target;
        this.expressions = expressions;
        this.dispatcher = dispatcher;
    }

    void setFunctionCode(int code) {
        if (code < 0 || code > 7) {
            throw new InputException("a function code is from 0 to 7, not " + code);
        }
        functionCode = code;
    }

    int display(List<String> arguments, Size size) {
        long start = aligned(arguments.isEmpty() ? displayAddress : expressions.address(arguments.get(0)), size);
        displayBytes = arguments.size() > 1 ? expressions.address(arguments.get(1)) : displayBytes;
        long units = Math.max(1, (displayBytes + size.bytes() - 1) / size.bytes());
        displayAddress = start + units * size.bytes();
        return dispatcher.execute(
                List.of("md" + suffix(size), "--space=" + functionCode, Hex.address(start), Long.toString(units)));
    }

    /** Without arguments it goes on from the last listing, or else from the program counter, with the last count. */
    int disassemble(List<String> arguments) {
        OptionalLong end = lastListing.end();
        String next = end.isPresent() ? Hex.address(end.getAsLong()) : "pc";
        long count = arguments.size() > 1 ? expressions.address(arguments.get(1)) : instructions;
        int status = dispatcher.execute(
                List.of("disasm", "--", arguments.isEmpty() ? next : arguments.get(0), Long.toString(count)));
        instructions = count;
        return status;
    }

    /** The last unit is the one that starts at or before {@code last}. */
    int fill(String first, String last, String value, Size size) {
        long start = aligned(expressions.address(first), size);
        long end = expressions.address(last);
        if (end < start) {
            throw new InputException("bf's last address is below its first");
        }
        if (functionCode != SetUpStep.SUPERVISOR_DATA) {
            throw new InputException("bf writes only with function code 5");
        }
        long length = ((end - start) / size.bytes() + 1) * size.bytes();
        return dispatcher.execute(List.of(
                "fill" + suffix(size), Hex.address(start), Long.toString(length), PaddedNumbers.unpadded(value)));
    }

    int beginEditing(Optional<String> address, Size size) {
        editAddress = aligned(address.map(expressions::address).orElse(editAddress), size);
        return 0;
    }

    int edit(Edit edit, Size size) {
        if (edit.value().isPresent()) {
            int value = expressions.unit(edit.value().get(), size);
            target.session().memory().write(editAddress, size, value, functionCode);
        }
        editAddress += (long) edit.move().units * size.bytes();
        return 0;
    }

    /**
     * BD32 drops bit 0 of a word's or a long's address. Macros rely on it to reach byte registers: a word to FFFC17
     * puts its low byte there, and its high byte at FFFC16.
     */
    private static long aligned(long address, Size size) {
        return size == Size.BYTE ? address : address & ~1L;
    }

    private static String suffix(Size size) {
        return switch (size) {
            case BYTE -> ".b";
            case WORD -> ".w";
            case LONG -> ".l";
        };
    }
}
