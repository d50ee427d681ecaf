package bdm.internal.cli.commands.sim;

import bdm.error.InputException;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.simulation.Simulation;
import bdm.internal.text.Numbers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** When a pin or a converter's input is set or read. */
final class MomentOptions {
    @Option(names = "--at", paramLabel = "TIME", description = "At this target time since power-on, such as 20ms.")
    private @Nullable String at;

    @Option(names = "--after", paramLabel = "TIME", description = "After this much more target time.")
    private @Nullable String after;

    /** Connects to the simulator, and refuses a real board. */
    static Simulation simulation(TargetAccess target, String command) {
        if (!target.isSimulated()) {
            throw new InputException(command + " needs --pod sim: a pod cannot reach a board's pins");
        }
        return target.session().simulation().orElseThrow();
    }

    /** Returns the moment, in target time since power-on. */
    Duration resolve(Simulation simulation) {
        if (at != null && after != null) {
            throw new InputException("give --at or --after, not both");
        }
        if (at != null) {
            return Numbers.time(at);
        }
        return after == null ? simulation.time() : simulation.time().plus(Numbers.time(after));
    }

    /** Lets time pass until the moment. */
    void await(Simulation simulation, Debugging debugging) {
        Duration left =
                Duration.ofNanos(simulation.nanosOf(resolve(simulation))).minus(simulation.time());
        if (!left.isZero()) {
            debugging.sleep(left);
        }
    }
}
