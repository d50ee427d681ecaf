package bdm.internal.cli.web.job;

import bdm.error.BdmException;
import bdm.error.BusErrorException;
import bdm.error.CancelledException;
import bdm.error.InputException;
import bdm.error.TargetException;
import bdm.internal.cli.kit.command.Dispatcher;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Failures;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.control.RegisterView;
import bdm.internal.cli.web.state.JobState;
import bdm.internal.cli.web.state.PageFeed;
import bdm.internal.cli.web.state.ProcessorState;
import bdm.internal.control.CodeReader;
import bdm.internal.image.ImageFile;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.session.LiveMap;
import bdm.internal.session.Session;
import bdm.internal.source.CallStack;
import bdm.internal.text.Numbers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Looking inside: run control, registers, code, the call stack and memory. */
public final class InspectJobs {
    private static final int LINES = 24;
    private static final int LARGEST_READ = 4096;
    private static final Duration RUN_SLICE = Duration.ofMillis(20);
    private static final int IDLES_BETWEEN_ASKING = 50;

    private final TargetThread thread;
    private final PageTarget target;
    private final PageFeed feed;
    private final ConsoleText console;
    private long looks;
    private long idles;

    InspectJobs(TargetThread thread, PageTarget target, PageFeed feed, ConsoleText console) {
        this.thread = thread;
        this.target = target;
        this.feed = feed;
        this.console = console;
    }

    public void look() {
        start(() -> {});
    }

    public void run(String line) {
        List<String> words = PageCommands.parse(line);
        start(() -> {
            console.print("> " + line + "\n");
            console.publish();
            if (words.equals(List.of("help"))) {
                console.print(String.join(" ", PageCommands.NAMES) + "\n`help NAME` explains one.\n");
            } else {
                target.get(Dispatcher.class).execute(words);
            }
        });
    }

    public void takeSymbols(String name, byte[] bytes) {
        start(() -> {
            ImageFile file = ImageFile.parse(name, bytes);
            if (file.image().symbols().all().isEmpty()) {
                throw new InputException(name + " has no symbols");
            }
            target.get(UploadedSymbols.class).add(file);
            console.print(file.image().symbols().all().size() + " symbols from " + name + "\n");
        });
    }

    /** Reads for the hex view, which must not touch a device merely because the user has scrolled past it. */
    public byte[] memory(long address, long length) throws InterruptedException {
        if (length < 1 || length > LARGEST_READ || address + length > Numbers.ADDRESS_SPACE) {
            throw new InputException("a read takes from 1 to " + LARGEST_READ + " bytes, within 32 bits");
        }
        return thread.ask(() -> {
            Session session = target.liveSession()
                    .filter(Session::isHalted)
                    .orElseThrow(() -> new InputException("no board is halted"));
            if (!isMemory(LiveMap.read(session), address, length)) {
                throw new InputException(
                        Hex.address(address) + " is not known to be memory; `md` reads it all the same");
            }
            return session.memory().read(address, (int) length);
        });
    }

    /** Between jobs: feeds an outside watchdog, serves a running program, and notices a pod that has gone. */
    public void tend() {
        Session session = target.liveSession().orElse(null);
        if (session == null) {
            return;
        }
        try {
            session.idle();
            if (feed.get(PageFeed.CPU).filter(ProcessorState::running).isPresent()) {
                if (target.get(Debugging.class).poll(RUN_SLICE).isPresent()) {
                    show();
                }
            } else if (++idles % IDLES_BETWEEN_ASKING == 0
                    && session.isHalted()
                    && !session.port().status().frozen()) {
                throw new TargetException(
                        "the board is no longer halted: it has lost power or been reset, or the cable is off");
            }
        } catch (CancelledException e) {
            // A stop has come for a job that is yet to begin, or the program is ending.
            session.options().cancellation().cancel();
        } catch (RuntimeException e) {
            console.print("error: " + Failures.message(e) + "\n");
            target.lose();
        }
    }

    private void start(Runnable command) {
        thread.start(JobState.Kind.COMMAND, () -> {
            target.requireBoard();
            return () -> {
                if (target.liveSession().isEmpty()) {
                    target.freshSession();
                }
                try {
                    command.run();
                } catch (BdmException e) {
                    console.print("error: " + Failures.message(e) + "\n");
                    target.heedCommand(e);
                }
                if (target.liveSession().isPresent()) {
                    show();
                }
            };
        });
    }

    private void show() {
        Session session = target.access().session();
        // On the way to a breakpoint in flash, the CPU is halted between the steps that make up its run.
        if (!session.isHalted() || target.get(Debugging.class).control().isRunning()) {
            feed.set(PageFeed.CPU, ProcessorState.running(++looks));
            return;
        }
        LiveMap map = LiveMap.read(session);
        List<String> stack = CallStack.read(
                        session, target.get(UploadedSymbols.class).debugInfo(), CallStack.USUAL_LIMIT)
                .lines();
        feed.set(
                PageFeed.CPU,
                new ProcessorState(
                        ++looks,
                        false,
                        RegisterView.values(session.registers()),
                        RegisterView.flags(session.registers().get(Register.SR)),
                        code(session.registers().address(Register.PC), map),
                        stack,
                        map.areas().stream()
                                .filter(area -> area.contents().isMemory())
                                .toList()));
    }

    /** The listing stays where it is while PC is well inside it, so that the instructions just run stay in sight. */
    private List<CodeListing.Line> code(long pc, LiveMap map) {
        List<CodeListing.Line> last =
                feed.get(PageFeed.CPU).map(ProcessorState::code).orElse(List.of());
        if (last.stream().limit(LINES / 3).anyMatch(line -> line.address() == pc)) {
            List<CodeListing.Line> again = listing(map, last.get(0).address());
            if (again.stream().anyMatch(line -> line.address() == pc)) {
                return again;
            }
        }
        return listing(map, pc);
    }

    private List<CodeListing.Line> listing(LiveMap map, long start) {
        List<CodeListing.Line> lines = new ArrayList<>();
        CodeReader code = target.get(Debugging.class).control().code();
        try {
            for (long address = start; lines.size() < LINES && address % 2 == 0 && isMemory(map, address, 2); ) {
                CodeListing.Line line = CodeListing.line(
                        address, code::word, target.get(KnownSymbols.class).get());
                lines.add(line);
                address += CodeListing.length(line);
            }
        } catch (BusErrorException e) {
            // The last instruction runs off the end of its memory.
        }
        return lines;
    }

    private static boolean isMemory(LiveMap map, long address, long length) {
        return map.holding(address, length)
                .filter(area -> area.contents().isMemory())
                .isPresent();
    }
}
