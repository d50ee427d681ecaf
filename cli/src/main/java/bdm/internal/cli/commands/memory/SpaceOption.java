package bdm.internal.cli.commands.memory;

import bdm.error.BusErrorException;
import bdm.error.InputException;
import bdm.internal.board.SetUpStep;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import picocli.CommandLine.Option;

/** Where a single access goes. */
final class SpaceOption {
    @Option(
            names = "--space",
            paramLabel = "FC",
            description = "The address space, such as 7 for the MBAR of a 68340. Default: 5, supervisor data.")
    private int functionCode = SetUpStep.SUPERVISOR_DATA;

    int functionCode() {
        if (functionCode < 0 || functionCode > 7) {
            throw new InputException("--space takes a function code from 0 to 7, not " + functionCode);
        }
        return functionCode;
    }

    static void requireAligned(long address, Size size) {
        if (size != Size.BYTE && address % 2 != 0) {
            throw new BusErrorException(
                    address, "address error at " + Hex.address(address) + ": a word or long needs an even address");
        }
    }
}
