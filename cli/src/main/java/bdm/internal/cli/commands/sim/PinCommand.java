package bdm.internal.cli.commands.sim;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.simulation.InputChange;
import bdm.internal.simulation.Simulation;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Print a pin's level, or hold it at one. Simulator only.",
            "With --at or --after, a new level takes effect then, and the command returns at once. To print a"
                    + " level, it waits until then.",
            "In an expression, pin.NAME is the level."
        })
@Examples("bdm --pod sim exec 'pin irq3 0; pin irq3'")
public final class PinCommand implements Command {
    private record PinLevel(String pin, int level, double seconds) {}

    @Parameters(index = "0", paramLabel = "NAME", description = "Such as irq3, pf2, tp0 or duart.op0.")
    private String name = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "0|1", description = "The level to hold it at.")
    private @Nullable String level;

    @Mixin
    private MomentOptions moment;

    public int run(TargetAccess target, Debugging debugging, Expressions expressions, Output output) {
        Simulation simulation = MomentOptions.simulation(target, "pin");
        Simulation.PinState pin = simulation.pin(name);
        String label = name.toLowerCase(Locale.ROOT);
        if (level == null) {
            moment.await(simulation, debugging);
            int now = simulation.pin(name).high() ? 1 : 0;
            output.result(new PinLevel(label, now, (double) simulation.time().toNanos() / 1e9), Integer.toString(now));
            return 0;
        }
        int value = expressions.value(level);
        if (value != 0 && value != 1) {
            throw new InputException("a pin's level is 0 or 1, not " + level);
        }
        long nanos = simulation.nanosOf(moment.resolve(simulation));
        if (pin.output() && nanos == simulation.time().toNanos()) {
            output.warn(label + " is an output now; the level will count once it is an input");
        }
        simulation.changeInput(new InputChange.Level(name, value == 1, nanos));
        output.result(new PinLevel(label, value, (double) nanos / 1e9), "");
        return 0;
    }
}
