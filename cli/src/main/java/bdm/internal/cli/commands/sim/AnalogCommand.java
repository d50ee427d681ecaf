package bdm.internal.cli.commands.sim;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.simulation.InputChange;
import bdm.internal.simulation.Simulation;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Set an analogue input, or print it. Simulator only.",
            "With --at or --after, a new value takes effect then, and the command returns at once. To print a"
                    + " value, it waits until then.",
            "In an expression, analog.CHANNEL is the value."
        })
@Examples("bdm --pod sim --board trionic7 analog 3 1.25V")
public final class AnalogCommand implements Command {
    private static final Pattern VOLTS = Pattern.compile("(\\d+(?:\\.\\d+)?)(m?)v", Pattern.CASE_INSENSITIVE);

    private record AnalogValue(String channel, long value, double seconds) {}

    @Parameters(index = "0", paramLabel = "CHANNEL", description = "Such as 3, an3, or adc.3 for a device's.")
    private String channel = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "COUNTS|VOLTS",
            description = "Volts, such as 1.25V of a full 5V, or the number that a conversion gives.")
    private @Nullable String value;

    @Mixin
    private MomentOptions moment;

    public int run(TargetAccess target, Debugging debugging, Expressions expressions, Output output) {
        Simulation simulation = MomentOptions.simulation(target, "analog");
        Simulation.AnalogState input = simulation.analog(channel);
        if (value == null) {
            moment.await(simulation, debugging);
            int counts = simulation.analog(channel).counts();
            output.result(
                    new AnalogValue(
                            input.name(), counts, (double) simulation.time().toNanos() / 1e9),
                    Integer.toString(counts));
            return 0;
        }
        Matcher volts = VOLTS.matcher(value);
        long counts = volts.matches()
                ? input.countsAt(
                        Double.parseDouble(volts.group(1)) / (volts.group(2).isEmpty() ? 1 : 1000))
                : expressions.value(value);
        long nanos = simulation.nanosOf(moment.resolve(simulation));
        simulation.changeInput(new InputChange.Analog(channel, counts, nanos));
        output.result(new AnalogValue(input.name(), counts, (double) nanos / 1e9), "");
        return 0;
    }
}
