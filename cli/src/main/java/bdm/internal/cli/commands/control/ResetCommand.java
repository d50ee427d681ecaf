package bdm.internal.cli.commands.control;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Session;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(description = "Reset the target, halt it, and apply the board's set-up.")
@Examples("bdm --board trionic7 reset --run")
public final class ResetCommand implements Command {
    private record WasReset(long pc, long sp, boolean running) {}

    @Option(names = "--no-setup", description = "Skip the set-up, so that the firmware can do its own.")
    private boolean noSetUp;

    @Option(names = "--run", description = "Let the firmware boot, with no set-up. It can still be halted.")
    private boolean run;

    @Option(
            names = "--peripherals",
            description =
                    "Reset only the modules and devices, and not the CPU, the SIM or memory. Pods that cannot send RST"
                            + " refuse.")
    private boolean peripherals;

    public int run(TargetAccess target, Debugging debugging, Output output) {
        if (peripherals) {
            return resetPeripherals(target, output);
        }
        Session session = target.resetSession(!noSetUp && !run);
        BdmEntry entry = session.entry().orElseThrow();
        long stack = session.registers().address(Register.A7);
        if (run) {
            debugging.control().resume();
            debugging.started();
        }
        output.result(
                new WasReset(entry.pc(), stack, run),
                (run ? "reset; running from " : "reset; halted at ") + Hex.address(entry.pc()));
        return 0;
    }

    private int resetPeripherals(TargetAccess target, Output output) {
        if (noSetUp || run) {
            throw new InputException(
                    "--peripherals leaves the CPU as it is, so it cannot go with " + (run ? "--run" : "--no-setup"));
        }
        Session session = target.session();
        session.resetPeripherals();
        long pc = session.registers().address(Register.PC);
        output.result(
                new WasReset(pc, session.registers().address(Register.A7), false),
                "peripherals reset; halted at " + Hex.address(pc));
        return 0;
    }
}
