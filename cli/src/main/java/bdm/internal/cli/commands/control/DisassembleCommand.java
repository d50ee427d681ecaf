package bdm.internal.cli.commands.control;

import bdm.error.BusErrorException;
import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.LastListing;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.Breakpoints;
import bdm.internal.isa.Disassembler;
import bdm.internal.protocol.Register;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Progress;
import bdm.internal.session.TargetMemory;
import bdm.internal.text.Numbers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Disassemble the target's memory, in Motorola syntax.")
@Examples("bdm exec 'load test.elf; disasm main 20'")
public final class DisassembleCommand implements Command {
    private record Disassembly(List<CodeListing.Line> instructions) {}

    private static final int MOST = 500_000;

    @Parameters(index = "0", arity = "0..1", paramLabel = "ADDR", description = "Default: pc.")
    private @Nullable String start;

    @Parameters(index = "1", arity = "0..1", paramLabel = "COUNT", description = "How many instructions. Default: 10.")
    private String count = "10";

    public int run(
            TargetAccess target,
            Expressions expressions,
            KnownSymbols symbols,
            Cancellation cancellation,
            Output output,
            LastListing last) {
        int wanted = expressions.value(count);
        if (wanted < 1 || wanted > MOST) {
            throw new InputException("disasm shows from 1 to " + MOST + " instructions, not " + count);
        }
        long address = start == null ? target.session().registers().address(Register.PC) : expressions.address(start);
        Breakpoints.requireInstructionAddress(address);
        Code code = new Code(target.session().memory());
        List<CodeListing.Line> lines = new ArrayList<>();
        try {
            while (lines.size() < wanted && address < Numbers.ADDRESS_SPACE) {
                cancellation.check();
                code.sureToBeRead = 2L * (wanted - lines.size());
                CodeListing.Line line = CodeListing.line(address, code, symbols.get());
                lines.add(line);
                address += CodeListing.length(line);
                last.endedAt(address);
            }
        } catch (BusErrorException e) {
            if (!lines.isEmpty()) {
                print(symbols, output, lines);
            }
            throw e;
        }
        print(symbols, output, lines);
        return 0;
    }

    private void print(KnownSymbols symbols, Output output, List<CodeListing.Line> lines) {
        StringJoiner text = new StringJoiner("\n");
        for (CodeListing.Line line : lines) {
            String symbol = line.symbol();
            if (symbol != null
                    && (text.length() == 0 || symbols.get().named(symbol).isPresent())) {
                text.add(symbol + ":");
            }
            text.add(line.columns());
        }
        output.result(new Disassembly(lines), text.toString());
    }

    /** Reads in blocks, but never a byte that the listing will not show: it may be a device's. */
    private static final class Code implements Disassembler.Words {
        private static final int BLOCK = 4096;

        private final TargetMemory memory;
        private long sureToBeRead;
        private long start;
        private ByteBuffer block = ByteBuffer.allocate(0);

        Code(TargetMemory memory) {
            this.memory = memory;
        }

        @Override
        public int wordAt(long address) {
            if (address < start || address >= start + block.limit()) {
                int length = (int) Math.min(sureToBeRead, BLOCK - address % BLOCK);
                try {
                    block = read(address, length);
                } catch (BusErrorException e) {
                    if (e.address() < address + 2) {
                        throw e;
                    }
                    block = read(address, (int) (e.address() - address) & ~1);
                }
                start = address;
            }
            return block.getChar((int) (address - start));
        }

        private ByteBuffer read(long address, int length) {
            return ByteBuffer.wrap(memory.readChecked(address, length, Progress.NONE));
        }
    }
}
