package bdm.internal.cli.kit.connection;

import bdm.internal.connect.Connection;
import bdm.internal.protocol.Durations;
import bdm.internal.protocol.Traffic;
import bdm.internal.simulation.Simulation;
import java.math.BigDecimal;
import java.time.Duration;

/** What --stats reports, summed over a run's connections. */
public final class Statistics {
    private final StringBuilder violationLines = new StringBuilder();
    private long frames;
    private long roundTrips;
    private long erasedSectors;
    private long instructions;
    private long clocks;
    private long violations;
    private long unmodelled;
    private Duration targetTime = Duration.ZERO;

    public void add(Connection connection) {
        add(connection.port().traffic());
        if (connection.simulation().isPresent()) {
            Simulation simulation = connection.simulation().get();
            instructions += simulation.instructions();
            clocks += simulation.clocks();
            unmodelled += simulation.unmodelledCount();
            violations += simulation.violationCount();
            for (String violation : simulation.violations()) {
                violationLines.append("\nviolation: ").append(violation);
            }
            targetTime = targetTime.plus(simulation.time());
        }
    }

    public void add(Traffic traffic) {
        frames += traffic.frames();
        roundTrips += traffic.roundTrips();
    }

    public void addErasedSectors(long sectors) {
        erasedSectors += sectors;
    }

    public String text(boolean simulated) {
        String text = "frames: " + frames + "\nround-trips: " + roundTrips + "\nsectors-erased: " + erasedSectors;
        if (!simulated) {
            return text;
        }
        BigDecimal seconds = Durations.seconds(targetTime);
        return text + "\ninstructions: " + instructions + "\nclocks: " + clocks + "\ntarget-seconds: "
                + seconds.toPlainString() + "\nunmodelled: " + unmodelled + "\nviolations: " + violations
                + violationLines;
    }
}
