package bdm.internal.cli.commands.sim;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.Statistics;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.option.ListenOptions;
import bdm.internal.session.Cancellation;
import bdm.internal.sim.PinServer;
import bdm.internal.sim.Simulator;
import java.net.InetSocketAddress;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(
        description = {
            "Offer the simulated board's pins on a socket, for --pod pins:HOST:PORT.",
            "The board lives until the server is stopped. Without --port, a free one is taken.",
            "It waits at power-on for the first client, or with --sim-sci boots at once."
        })
@Examples("bdm --board trionic7 serve --port 5000")
public final class ServeCommand implements Command {
    @Mixin
    private ListenOptions listen;

    public int run(
            TargetAccess target, SerialBridge serial, Cancellation cancellation, Output output, Statistics statistics) {
        InetSocketAddress address = listen.address(0);
        if (!target.isSimulated()) {
            throw new InputException("serve offers only the simulated board: use --pod sim");
        }
        Simulator simulator = target.connection().simulator().orElseThrow();
        try (PinServer server = PinServer.bind(simulator, address, output::note)) {
            server.followWallClock();
            if (serial.isChosen()) {
                server.runFromTheStart();
            }
            cancellation.onTerminate(server::close);
            // In a shell, Ctrl-C ends the command and not the program.
            server.closeWhen(cancellation::take);
            output.note("listening on " + server.endpoint());
            long erasedBefore = simulator.sectorsErased();
            try {
                server.serve();
            } finally {
                statistics.add(server.traffic());
                statistics.addErasedSectors(simulator.sectorsErased() - erasedBefore);
            }
        }
        return 0;
    }
}
