package bdm.internal.cli.commands.memory;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.RegisterView;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.protocol.Register;
import bdm.internal.session.Registers;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Set a register.")
@Examples("bdm exec 'set pc 0x1000; set d0 d1 + 4; regs'")
public final class SetCommand implements Command {
    private record Changed(String register, long value) {}

    @Parameters(
            index = "0",
            paramLabel = "REG",
            description = "d0-d7, a0-a7, sp, fp, pc, sr, usp, ssp, vbr, sfc or dfc.")
    private String name = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "VALUE", description = "An expression.")
    private List<String> expression = new ArrayList<>();

    @Override
    public boolean takesExpressions() {
        return true;
    }

    public int run(TargetAccess target, Expressions expressions, MemoryArguments arguments, Output output) {
        Register register = Register.named(name)
                .filter(RegisterView.SHOWN::contains)
                .orElseThrow(() -> new InputException("no register '" + name
                        + "'; there are d0-d7, a0-a7, sp, fp, pc, sr, usp, ssp, vbr, sfc and dfc"));
        String text = String.join(" ", expression);
        arguments.checkSpelling("value", expression);
        int value = expressions.value(text);
        // SR has unused bits inside its word, which are dropped as MOVE to SR drops them.
        int width = register == Register.SR ? 0xFFFF : register.mask();
        if ((value & ~width) != 0) {
            throw new InputException(text + " does not fit in " + register.label());
        }
        Registers registers = target.session().registers();
        registers.set(register, value);
        registers.flush();
        output.result(new Changed(register.label(), registers.address(register)), "");
        return 0;
    }
}
