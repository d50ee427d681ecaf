package bdm.internal.isa;

/**
 * One decoded instruction, at one address.
 *
 * @param bytes the operation's size: 1, 2 or 4
 * @param extension the second word, if the encoding has one of its own
 * @param next the address after the instruction
 */
public record Instruction(
        InstructionEncoding encoding,
        Operation operation,
        int bytes,
        Operand source,
        Operand destination,
        int opcode,
        int extension,
        int address,
        int next) {
    /** The longest instruction, a MOVE between two full index words with long displacements. */
    public static final int MAX_LENGTH = 14;

    public int length() {
        return next - address;
    }

    /** Tells whether the words are no instruction at all. */
    public boolean isUnassigned() {
        return encoding.isUnassigned();
    }

    /** Tells whether it always goes to its destination. */
    public boolean isJumpOrCall() {
        return operation == Operation.BRA
                || operation == Operation.BSR
                || operation == Operation.JMP
                || operation == Operation.JSR;
    }

    public boolean isCall() {
        return operation == Operation.JSR || operation == Operation.BSR;
    }

    public boolean isReturn() {
        return operation == Operation.RTS
                || operation == Operation.RTD
                || operation == Operation.RTR
                || operation == Operation.RTE;
    }

    /** Tells whether it is a DBcc that branches to the word before itself, as loop mode needs (CPU32RM 1.1.2). */
    public boolean closesLoop() {
        return operation == Operation.DBCC && destination.value() == address - 2;
    }

    /** Tells whether loop mode can repeat it: it is one word, and neither changes the flow nor refills the pipeline. */
    public boolean isLoopable() {
        return switch (operation) {
            case BCC, MOVE_TO_SR, BKPT, BGND -> false;
            default -> length() == 2 && !isJumpOrCall() && !isReturn() && !isUnassigned();
        };
    }

    /** Returns the condition field of Bcc, DBcc, Scc and TRAPcc. */
    public int condition() {
        return opcode >> 8 & 15;
    }
}
