package bdm.internal.cli.gdb;

import bdm.error.BdmException;
import bdm.error.BusErrorException;
import bdm.error.InputException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.cli.script.Scripts;
import bdm.internal.control.RunControl;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.Register;
import bdm.internal.semihost.HostTrapSearch;
import bdm.internal.session.Session;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers one GDB's requests, from its first packet until it goes. */
final class GdbConversation {
    private static final String FEATURES = "PacketSize=" + Integer.toHexString(PacketParser.MAX_PAYLOAD)
            + ";QStartNoAckMode+;qXfer:features:read+;qXfer:memory-map:read+;swbreak+;hwbreak+;vContSupported+";
    private static final Set<String> RESUMING = Set.of("c", "C", "s", "S", "vCont", "b");
    private static final Set<String> LOADING = Set.of("M", "X", "vFlashErase", "vFlashWrite", "vFlashDone");
    /** The silence after which a load that has not written PC is over. */
    private static final Duration LOAD_PAUSE = Duration.ofSeconds(2);

    private static final Range ONE_INSTRUCTION = new Range(0, 0);
    /** How often a halted board is looked after, as its outside watchdog may need. */
    private static final Duration IDLE_TIME = Duration.ofMillis(5);

    private final TargetAccess target;
    private final Scripts scripts;
    private final Output output;
    private final Session session;
    private final RunControl control;
    private final GdbClient client;
    private final ClientConsole console;

    private final MemoryMap map;
    private final RegisterAccess registers;
    private final MemoryAccess memory;
    private final ProgramLoad load;
    private final ClientBreakpoints breakpoints;
    private final GdbExecution execution;
    private final EntryPoint entryPoint = new EntryPoint();
    /** The stop reply of a program that has ended, until it is started again. */
    private @Nullable String ending;

    private Duration silence = Duration.ZERO;
    private boolean finished;

    GdbConversation(
            TargetAccess target,
            RunControl control,
            Scripts scripts,
            FlashJobs flashJobs,
            Output output,
            GdbClient client,
            ClientConsole console) {
        this.target = target;
        this.control = control;
        this.scripts = scripts;
        this.output = output;
        this.client = client;
        this.console = console;
        session = target.session();

        map = new MemoryMap(session);
        registers = new RegisterAccess(session.registers());
        memory = new MemoryAccess(
                session.memory(), map, registers, client, new HostTrapSearch(control::expectHostTraps));
        load = new ProgramLoad(
                session, map, memory, new FlashLoad(session, flashJobs, map, output, console), entryPoint);
        breakpoints = new ClientBreakpoints(
                control.breakpoints(), session.simulation().isPresent());
        execution =
                new GdbExecution(session, control, client, new Output(console, console, false), registers, breakpoints);
    }

    /**
     * Serves the client. However it leaves, its breakpoints are removed, and the CPU stays halted or running.
     *
     * @return whether the client is still there, because a monitor command has closed the session, as `run` does
     */
    boolean run() {
        attempt(execution::haltedReply);
        attempt(breakpoints::clear);
        while (!finished
                && !client.isGone()
                && !session.options().cancellation().take()) {
            String payload = client.nextPacket(IDLE_TIME);
            if (payload == null) {
                client.pace().heardNothing(IDLE_TIME);
                silence = silence.plus(IDLE_TIME);
                attempt(this::tendTarget);
                continue;
            }
            silence = Duration.ZERO;
            client.pace().heardPacket();
            String reply = reportingFailure(() -> answerInTime(payload));
            if (reply != null && !client.isGone()) {
                client.send(reply);
            }
            if (!session.equals(target.connectedSession().orElse(null))) {
                return true;
            }
        }
        attempt(breakpoints::clear);
        return false;
    }

    /** A program that `monitor go` or a detach has left running goes on while a person thinks. */
    private void tendTarget() {
        session.idle();
        if (load.waitsToFlash() && silence.compareTo(LOAD_PAUSE) > 0) {
            client.keepingAlive(() -> done(() -> load.end(registers.believedPc(), false)));
        }
        if (client.pace().isWatched() && control.isRunning()) {
            control.await(IDLE_TIME).ifPresent(stop -> output.note("stopped: " + stop.describe()));
        }
    }

    private void attempt(Runnable job) {
        reportingFailure(() -> done(job));
    }

    /** GDB probes memory all the time, so a bus error is no news unless it hangs. Only the loss of the pod ends the server. */
    private @Nullable String reportingFailure(Supplier<@Nullable String> job) {
        try {
            return job.get();
        } catch (BusErrorException e) {
            if (isHung()) {
                output.report(e, "gdb: ");
            }
            return GdbReplies.BUS_ERROR;
        } catch (PodException e) {
            if (session.isHalted() || isLost()) {
                throw e;
            }
            output.report(e, "gdb: ");
            return GdbReplies.FAILED;
        } catch (BdmException e) {
            output.report(e, "gdb: ");
            return e instanceof InputException ? GdbReplies.MALFORMED : GdbReplies.FAILED;
        }
    }

    private boolean isHung() {
        try {
            if (!session.port().abilities().contains(Ability.END_BUS_CYCLE)) {
                session.port().readRegisters(List.of(Register.PC));
            }
            return false;
        } catch (TargetException e) {
            return true;
        }
    }

    /** A pod also fails when asked for what it cannot do, such as a halt without a reset. */
    private boolean isLost() {
        try {
            session.port().status();
            return false;
        } catch (PodException e) {
            return true;
        }
    }

    /** GDB waits for a stop for ever, but for any other reply only briefly. */
    private @Nullable String answerInTime(String payload) {
        GdbRequest request = new GdbRequest(payload);
        if (request.name().equals("g") || request.name().equals("p")) {
            client.keepingAlive(() -> done(() -> load.beforeRegistersAreRead(registers.believedPc())));
        } else if (!LOADING.contains(request.name())) {
            OptionalLong pc = RegisterAccess.pcWrittenBy(payload);
            client.keepingAlive(() -> done(() -> load.end(pc.orElse(registers.believedPc()), pc.isPresent())));
        }
        return RESUMING.contains(request.name()) ? answer(request) : client.keepingAlive(() -> answer(request));
    }

    /** Returns the reply, or null for a request that has none. */
    private @Nullable String answer(GdbRequest request) {
        return switch (request.name()) {
            case "g" -> registers.readAll();
            case "G" -> registers.writeAll(request);
            case "p" -> registers.read(request);
            case "P" -> registers.write(request);
            case "m" -> memory.read(request);
            case "M", "X" -> done(() -> load.write(request));
            case "qCRC" -> memory.checksum(request);
            case "vFlashErase" -> done(() -> load.eraseFlash(request));
            case "vFlashWrite" -> done(() -> load.writeFlash(request));
            case "vFlashDone" -> done(load::finishFlash);
            case "Z", "z" -> breakpoints.change(request, request.name().equals("Z"));
            case "?" -> ending != null ? ending : execution.haltedReply();
            case "c", "C", "s", "S" -> resume(request);
            case "b" -> moveBack(request);
            case "vCont?" -> "vCont;c;C;s;S;r";
            case "vCont" -> resumeByAction(request);
            case "qRcmd" -> monitor(new String(request.hexBytes(), StandardCharsets.UTF_8));
            case "!" -> done(() -> client.modes().extended = true);
            case "vRun" -> restart();
            case "R" -> withoutReply(this::restart);
            case "vAttach" -> {
                ending = null;
                yield execution.haltedReply();
            }
            case "D" -> done(this::detach);
            case "vKill" -> done(this::kill);
            case "k" -> withoutReply(this::kill);
            default -> answerQuery(request);
        };
    }

    private String answerQuery(GdbRequest request) {
        return switch (request.name()) {
            case "qSupported" -> {
                client.modes().namesBreakpoints = request.rest().contains("swbreak+");
                yield FEATURES + (session.simulation().isPresent() ? ";ReverseStep+;ReverseContinue+" : "");
            }
            case "QStartNoAckMode" -> done(client::stopAcknowledging);
            case "qXfer" -> transfer(request);
            // On quitting, GDB detaches from what it attached to, and kills the rest.
            case "qAttached" -> session.options().attach() ? "1" : "0";
            case "qC" -> "QC1";
            case "qfThreadInfo" -> ending == null ? "m1" : "l";
            case "qsThreadInfo" -> "l";
            case "H", "T", "qSymbol" -> GdbReplies.OK;
            default -> GdbReplies.UNSUPPORTED;
        };
    }

    private String transfer(GdbRequest request) {
        if (request.skip("features:read:")) {
            return GdbReplies.part(RegisterAccess.description(), request.expect("target.xml:"));
        }
        return request.skip("memory-map:read::") ? GdbReplies.part(map.xml(), request) : GdbReplies.UNSUPPORTED;
    }

    /** A signal has no meaning on a bare CPU, and is dropped. */
    private String resume(GdbRequest request) {
        if (request.name().equals("C") || request.name().equals("S")) {
            request.number();
            request.skip(";");
        }
        if (request.hasMore()) {
            long address = request.number();
            request.expectEnd();
            session.registers().set(Register.PC, (int) address);
        }
        return move(request.name().equalsIgnoreCase("s") ? ONE_INSTRUCTION : null);
    }

    /** There is one thread, so the first action is the one for it. */
    private String resumeByAction(GdbRequest request) {
        Range steps = null;
        if (request.skip("r")) {
            long start = request.number();
            steps = new Range(start, request.expect(",").number() - start);
        } else if (request.skip("s")) {
            steps = ONE_INSTRUCTION;
        } else if (request.skip("S")) {
            request.number();
            steps = ONE_INSTRUCTION;
        } else if (!request.skip("c")) {
            request.expect("C").number();
        }
        if (!request.skip(":") && !request.skip(";")) {
            request.expectEnd();
        }
        return move(steps);
    }

    /** Steps through a range, or with none continues. */
    private String move(@Nullable Range steps) {
        noteEntryPoint();
        registers.forgetSpaces();
        String reply = console.whileListening(() -> steps == null ? execution.proceed() : execution.step(steps));
        ending = reply.startsWith("W") || reply.startsWith("X") ? reply : null;
        return reply;
    }

    private String moveBack(GdbRequest request) {
        boolean step = request.skip("s");
        if (session.simulation().isEmpty() || !(step || request.skip("c"))) {
            return GdbReplies.UNSUPPORTED;
        }
        request.expectEnd();
        ending = null;
        return console.whileListening(() -> execution.back(step ? 1 : Long.MAX_VALUE));
    }

    private String monitor(String line) {
        Output previous = output.redirect(new Output(console, console, output.isJson()));
        try {
            int status = console.whileListening(() -> client.cancellably(() -> scripts.runLine(line)));
            return status == 0 ? GdbReplies.OK : "E" + GdbReplies.HEX.toHexDigits((byte) status);
        } finally {
            output.redirect(previous);
        }
    }

    /** GDB's {@code run}: a reset and the board's set-up, with PC at the entry point of what GDB has loaded. */
    private String restart() {
        noteEntryPoint();
        session.reset(true);
        entryPoint.address().ifPresent(address -> session.registers().set(Register.PC, (int) address));
        ending = null;
        return execution.haltedReply();
    }

    private void noteEntryPoint() {
        if (session.isHalted()) {
            entryPoint.settle(session.registers().address(Register.PC));
        }
    }

    private void detach() {
        breakpoints.clear();
        execution.prepareToBoot();
        control.resume();
        finished = !client.modes().extended;
    }

    /** The program stays halted where it is. */
    private void kill() {
        breakpoints.clear();
        ending = "X09";
        finished = !client.modes().extended;
    }

    private static String done(Runnable job) {
        job.run();
        return GdbReplies.OK;
    }

    private static @Nullable String withoutReply(Runnable job) {
        job.run();
        return null;
    }
}
