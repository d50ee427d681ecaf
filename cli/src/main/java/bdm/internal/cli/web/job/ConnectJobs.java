package bdm.internal.cli.web.job;

import bdm.error.InputException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.web.state.ChoicesState;
import bdm.internal.cli.web.state.ChoicesState.BoardChoice;
import bdm.internal.cli.web.state.ChoicesState.PodChoice;
import bdm.internal.cli.web.state.JobState;
import bdm.internal.cli.web.state.LinkState;
import bdm.internal.cli.web.state.PageFeed;
import bdm.internal.connect.Connection;
import bdm.internal.doctor.Doctor;
import bdm.internal.doctor.Finding;
import bdm.internal.transport.HeaderWiring;
import bdm.internal.transport.PodSpec;
import bdm.internal.transport.PodSurvey;
import bdm.internal.transport.Pods;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finding pods, and connecting: {@code pods}, {@code detect} and {@code doctor}. */
public final class ConnectJobs {
    private final LaunchChoices launch;
    private final TargetThread thread;
    private final PageTarget target;
    private final PageFeed feed;
    private final BackupJobs backups;

    ConnectJobs(LaunchChoices launch, TargetThread thread, PageTarget target, PageFeed feed, BackupJobs backups) {
        this.launch = launch;
        this.thread = thread;
        this.target = target;
        this.feed = feed;
        this.backups = backups;
    }

    /** Lists the pods, boards and backups. It refuses a pod or a board that the command line has named wrongly. */
    public void offerChoices() {
        PodSurvey survey = Pods.onThisMachine().survey();
        Map<String, PodChoice> pods = new LinkedHashMap<>();
        String named = launch.pod().equalsIgnoreCase(LaunchChoices.SIMULATOR) ? LaunchChoices.SIMULATOR : launch.pod();
        if (!named.isEmpty() && !named.equals(LaunchChoices.SIMULATOR)) {
            PodSpec spec = PodSpec.parse(named);
            pods.put(named, new PodChoice(named, "The pod that was named", false, true, null, HeaderWiring.of(spec)));
        }
        for (PodSurvey.Entry entry : survey.entries()) {
            entry.specs()
                    .forEach(spec -> pods.put(
                            spec,
                            new PodChoice(
                                    spec,
                                    entry.description(),
                                    false,
                                    entry.identified(),
                                    entry.problem().orElse(null),
                                    HeaderWiring.of(PodSpec.parse(spec)))));
        }
        pods.put(
                LaunchChoices.SIMULATOR,
                new PodChoice(LaunchChoices.SIMULATOR, "Simulator", true, true, null, HeaderWiring.simulated()));
        String first = !named.isEmpty()
                ? named
                : pods.values().stream()
                        .filter(PodChoice::identified)
                        .findFirst()
                        .orElseThrow()
                        .id();

        String board = launch.board().isEmpty() || launch.board().equalsIgnoreCase(LaunchChoices.AUTO)
                ? LaunchChoices.AUTO
                : launch.board();
        List<BoardChoice> boards = Stream.concat(Boards.names().stream(), Stream.of(board))
                .filter(id -> !id.equals(LaunchChoices.AUTO))
                .distinct()
                .map(ConnectJobs::describe)
                .toList();
        feed.set(
                PageFeed.CHOICES,
                new ChoicesState(
                        List.copyOf(pods.values()), boards, first, board, survey.unsearched(), PageCommands.NAMES));
        backups.list();
    }

    private static BoardChoice describe(String id) {
        Board board = Boards.load(id);
        return new BoardChoice(id, board.name(), board.description(), board.notes());
    }

    public void search() {
        thread.start(JobState.Kind.SEARCH, () -> this::offerChoices);
    }

    /** Takes only ids that were offered, as anything else could name a device, a host or a file. */
    public void connect(String pod, String board) {
        ChoicesState choices = feed.get(PageFeed.CHOICES).orElseThrow();
        PodChoice chosen = choices.pods().stream()
                .filter(choice -> choice.id().equals(pod))
                .findFirst()
                .orElseThrow(() -> new InputException("that is not one of the pods that were found"));
        if (board.equals(LaunchChoices.AUTO) && chosen.simulated()) {
            throw new InputException("choose a board for the simulator to be");
        }
        if (!board.equals(LaunchChoices.AUTO)
                && choices.boards().stream().noneMatch(choice -> choice.id().equals(board))) {
            throw new InputException("that is not one of the boards on offer");
        }
        thread.start(JobState.Kind.CONNECT, () -> () -> {
            forget();
            target.choose(pod, board);
            examine(pod, board, chosen.simulated());
        });
    }

    /** Runs the checks again on the same pod. The board may be another one now, so a backup is offered again. */
    public void reconnect() {
        thread.start(JobState.Kind.CONNECT, () -> {
            LinkState link = target.requireBoard();
            return () -> {
                forget();
                if (link.simulated()) {
                    target.endSession();
                } else {
                    target.choose(link.pod(), link.chosen());
                }
                examine(link.pod(), link.chosen(), link.simulated());
            };
        });
    }

    public void disconnect() {
        thread.start(JobState.Kind.DISCONNECT, () -> () -> {
            forget();
            backups.list();
            target.close();
        });
    }

    private void forget() {
        List.of(PageFeed.LINK, PageFeed.CONTENTS, PageFeed.BACKUP, PageFeed.PLAN, PageFeed.CPU)
                .forEach(part -> feed.set(part, null));
    }

    private void examine(String pod, String chosen, boolean simulated) {
        feed.set(PageFeed.LINK, new LinkState(pod, chosen, simulated, LinkState.Status.CHECKING, null, List.of()));
        boolean passed = false;
        try {
            passed = check();
        } finally {
            LinkState.Status status = passed ? LinkState.Status.READY : LinkState.Status.FAILED;
            target.changeLink(link -> link.with(status));
            backups.list();
        }
        if (passed && !target.access().board().flash().isEmpty()) {
            backups.readContents();
        }
    }

    private boolean check() {
        TargetAccess access = target.access();
        try {
            // Remarks on the simulator's stand-ins are for those who look inside, and no doubt about a job.
            access.connection().simulation().ifPresent(simulation -> simulation.warnTo(target.get(Output.class)::note));
        } catch (PodException e) {
            note(Finding.failed(Finding.Step.POD, String.valueOf(e.getMessage())));
            return false;
        }
        Board board;
        try {
            board = access.board();
        } catch (TargetException undetected) {
            // Detection needs a sound link, and the doctor can say what is wrong with this one.
            if (passes(Boards.bare())) {
                throw undetected;
            }
            return false;
        }
        target.changeLink(link -> link.with(board));
        return passes(board);
    }

    private boolean passes(Board board) {
        Connection connection = target.access().connection();
        return Doctor.examine(
                        connection.port(),
                        board,
                        connection.simulation().orElse(null),
                        target.access().sessionOptions(),
                        this::note)
                .failure()
                .isEmpty();
    }

    private void note(Finding finding) {
        target.changeLink(link -> link.with(finding));
    }
}
