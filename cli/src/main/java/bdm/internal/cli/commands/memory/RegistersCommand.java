package bdm.internal.cli.commands.memory;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.console.WrappedLine;
import bdm.internal.cli.kit.control.RegisterView;
import bdm.internal.mcu.ChipModule;
import bdm.internal.memory.ModuleReader;
import bdm.internal.protocol.Hex;
import bdm.internal.session.Registers;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Show the registers of the CPU, or of an on-chip module.",
            "A module's are shown field by field. Those that a read would change are left unread."
        })
@Examples({"bdm --attach regs", "bdm --board trionic7 regs sim"})
public final class RegistersCommand implements Command {
    private record ShownRegister(
            String name, long address, int size, @Nullable Long value, Map<String, Long> fields) {}

    private record ShownModule(String module, List<ShownRegister> registers) {}

    @Parameters(arity = "0..1", paramLabel = "MODULE", description = "Such as sim, qsm or tpu. Default: the CPU.")
    private @Nullable String name;

    public int run(TargetAccess target, Output output) {
        if (name == null) {
            Registers registers = target.session().registers();
            output.result(RegisterView.values(registers), RegisterView.table(registers));
            return 0;
        }
        ChipModule module = ModuleReader.module(target.board(), name);
        List<ShownRegister> shown = ModuleReader.read(target.session(), module).stream()
                .map(reading -> new ShownRegister(
                        reading.name(),
                        reading.address(),
                        reading.register().size().bytes(),
                        reading.value().isPresent() ? reading.value().getAsLong() : null,
                        reading.fields()))
                .toList();
        output.result(
                new ShownModule(module.name(), shown),
                shown.stream().map(RegistersCommand::row).collect(Collectors.joining("\n")));
        return 0;
    }

    private static String row(ShownRegister register) {
        String head = "%-9s %s  %-8s"
                .formatted(
                        register.name,
                        Hex.address(register.address),
                        register.value == null
                                ? "not read, since a read changes it"
                                : Hex.digits(register.value, 2 * register.size));
        return WrappedLine.of(
                head,
                register.fields.entrySet().stream()
                        .map(field -> String.format(
                                Locale.ROOT,
                                field.getValue() < 10 ? "%s=%d" : "%s=0x%X",
                                field.getKey(),
                                field.getValue()))
                        .toList());
    }
}
