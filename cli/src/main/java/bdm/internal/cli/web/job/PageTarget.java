package bdm.internal.cli.web.job;

import bdm.error.BdmException;
import bdm.error.InputException;
import bdm.error.LinkException;
import bdm.error.PodException;
import bdm.internal.cli.kit.command.CommandList;
import bdm.internal.cli.kit.command.Services;
import bdm.internal.cli.kit.connection.FlashLock;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.Statistics;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.connection.TargetSettings;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.cli.web.state.LinkState;
import bdm.internal.cli.web.state.PageFeed;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import bdm.internal.sim.Simulator;
import java.io.InputStream;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The pod and the board that the page has chosen, with the services that a command line for them would have. */
public final class PageTarget {
    private final CommandList commands;
    private final LaunchChoices launch;
    private final Console process;
    private final Cancellation cancellation;
    private final Statistics statistics;
    private final PageFeed feed;
    private final ConsoleText text;
    private final JobMeter meter;
    private @Nullable Services services;
    private boolean lost;

    PageTarget(
            CommandList commands,
            LaunchChoices launch,
            Console process,
            Cancellation cancellation,
            Statistics statistics,
            PageFeed feed,
            ConsoleText text,
            JobMeter meter) {
        this.commands = commands;
        this.launch = launch;
        this.process = process;
        this.cancellation = cancellation;
        this.statistics = statistics;
        this.feed = feed;
        this.text = text;
        this.meter = meter;
    }

    /** Lets go of the present pod, and chooses another. It is opened when it is first needed. */
    void choose(String pod, String board) {
        close();
        Console console = new Console(InputStream.nullInputStream(), text, text, process.environment(), false);
        Output output = Output.of(console, false);
        output.copyWarningsTo(meter::warn);
        Services chosen =
                new Services(commands, launch.optionsFor(pod, board), console, output, cancellation, statistics);
        chosen.get(TargetSettings.class)
                .takeAddressesFrom(address -> chosen.get(Expressions.class).address(address));
        chosen.get(FlashLock.class).lock();
        services = chosen;
    }

    <T> T get(Class<T> service) {
        return Objects.requireNonNull(services).get(service);
    }

    TargetAccess access() {
        return get(TargetAccess.class);
    }

    /** Refuses a job that needs a board, unless one has passed the doctor's checks. Any thread may call this. */
    LinkState requireBoard() {
        return feed.get(PageFeed.LINK)
                .filter(link -> link.status() == LinkState.Status.READY || link.status() == LinkState.Status.LOST)
                .orElseThrow(() -> new InputException("no board is connected"));
    }

    void changeLink(UnaryOperator<LinkState> change) {
        feed.get(PageFeed.LINK).ifPresent(link -> feed.set(PageFeed.LINK, change.apply(link)));
    }

    /** Starts from a reset and the board's set-up, as each command of the command line does. */
    Session freshSession() {
        endSession();
        Session session = access().session();
        changeLink(link -> link.with(LinkState.Status.READY));
        return session;
    }

    /** Takes the breakpoints out, and plugs in again what was lost. A simulated board lives on. */
    void endSession() {
        feed.set(PageFeed.CPU, null);
        boolean replug = lost;
        lost = false;
        tolerating(replug, access()::closeSession);
        if (replug && access().isSimulated()) {
            access().connection().simulator().ifPresent(Simulator::replug);
        } else if (replug) {
            tolerating(true, access()::disconnect);
        }
    }

    private static void tolerating(boolean lostAlready, Runnable step) {
        try {
            step.run();
        } catch (BdmException e) {
            if (!lostAlready) {
                throw e;
            }
        }
    }

    /** Notes a failure that shows the pod or the link to be gone. */
    void heed(Throwable failure) {
        if (failure instanceof PodException || failure instanceof LinkException) {
            lose();
        }
    }

    /** The same for a command, which may only have asked for what the pod cannot do. Connecting again would reset the board. */
    void heedCommand(BdmException failure) {
        if (!(failure instanceof PodException && podAnswers())) {
            heed(failure);
        }
    }

    private boolean podAnswers() {
        try {
            return liveSession().map(session -> session.port().status()).isPresent();
        } catch (BdmException gone) {
            return false;
        }
    }

    void lose() {
        lost = true;
        feed.set(PageFeed.CPU, null);
        changeLink(link -> link.status() == LinkState.Status.READY ? link.with(LinkState.Status.LOST) : link);
    }

    /** Returns the session, if there is one that still answers. */
    Optional<Session> liveSession() {
        return services == null || lost ? Optional.empty() : access().connectedSession();
    }

    public void close() {
        Services open = services;
        boolean wasLost = lost;
        services = null;
        lost = false;
        if (open != null) {
            try {
                tolerating(wasLost, open.get(TargetAccess.class)::disconnect);
            } finally {
                open.get(SerialBridge.class).close();
                open.get(TargetSettings.class).closeTrace();
            }
        }
    }
}
