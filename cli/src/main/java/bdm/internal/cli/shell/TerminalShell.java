package bdm.internal.cli.shell;

import bdm.error.BdmException;
import bdm.error.CancelledException;
import bdm.error.PodException;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.InputWaiter;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.console.Questions;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.script.ScriptConversation;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import java.time.Duration;

/** The shell for a person. */
final class TerminalShell {
    private static final int POD_LOST = 3;
    private static final int INTERRUPTED = 130;
    private static final Duration TICK = Duration.ofNanos(InputWaiter.TICK_NANOS);

    private final TargetAccess target;
    private final Debugging debugging;
    private final Console console;
    private final Cancellation cancellation;
    private final Output output;
    private final Completion completion;
    private final Questions questions;
    /** After a failure the target is left alone until the next command, so that the error is shown once. */
    private boolean tending;

    TerminalShell(
            TargetAccess target,
            Debugging debugging,
            Console console,
            Cancellation cancellation,
            Output output,
            Completion completion,
            Questions questions) {
        this.target = target;
        this.debugging = debugging;
        this.console = console;
        this.cancellation = cancellation;
        this.output = output;
        this.completion = completion;
        this.questions = questions;
    }

    int run(ScriptConversation conversation) {
        debugging.control();
        try (InputWaiter waiter = new InputWaiter();
                LineEditor editor = waiter.await(
                        () -> new LineEditor(completion, console, cancellation, output::warn),
                        target.session()::idle)) {
            output.note("board " + target.board().name() + " on "
                    + target.session().port().name()
                    + "; `help` lists the commands, Ctrl-C halts the target, Ctrl-D leaves");
            return questions.atPrompt(editor::answer, () -> converse(conversation, editor, waiter));
        }
    }

    private int converse(ScriptConversation conversation, LineEditor editor, InputWaiter waiter) {
        while (true) {
            LineEditor.Input input = await(conversation, editor, waiter);
            endIfTerminated();
            if (input instanceof LineEditor.Input.Lines typed) {
                int status = conversation.acceptAll(typed.text().lines().toList());
                endIfTerminated();
                if (conversation.hasExited()) {
                    return status;
                } else if (status == INTERRUPTED) {
                    guarded(this::haltIfRunning);
                } else if (status == POD_LOST) {
                    dropPodIfLost();
                }
            } else if (input instanceof LineEditor.Input.Interrupt) {
                conversation.abandonBlock();
                guarded(this::haltIfRunning);
            } else {
                return 0;
            }
        }
    }

    private LineEditor.Input await(ScriptConversation conversation, LineEditor editor, InputWaiter waiter) {
        tending = true;
        completion.refresh();
        String prompt = prompt(conversation, editor.hasColour());
        AbovePrompt above = new AbovePrompt(editor);

        Output usual = output.redirect(new Output(
                console.isTerminal(Console.Stream.OUT) ? above : console.out(),
                console.isTerminal(Console.Stream.ERR) ? above : console.err(),
                output.isJson()));
        try {
            return waiter.await(() -> editor.read(prompt), () -> {
                endIfTerminated();
                if (tending) {
                    guarded(this::tend);
                }
                above.tick(prompt(conversation, editor.hasColour()));
            });
        } finally {
            output.redirect(usual);
            above.close();
        }
    }

    private void tend() {
        if (cancellation.take()) {
            haltIfRunning();
        }
        target.connectedSession().ifPresent(session -> {
            debugging.poll(TICK);
            session.idle();
        });
    }

    private void haltIfRunning() {
        cancellation.take();
        if (isRunning()) {
            debugging.halt();
        }
    }

    private boolean isRunning() {
        return target.connectedSession().isPresent() && debugging.control().isRunning();
    }

    private void guarded(Runnable job) {
        try {
            job.run();
        } catch (CancelledException e) {
            // The next tick takes it as Ctrl-C.
            cancellation.cancel();
        } catch (BdmException e) {
            tending = false;
            if (output.report(e, "") == POD_LOST) {
                dropPodIfLost();
            }
        }
    }

    /** The same status also says that a pod cannot do something, which is no reason to let go of it. */
    private void dropPodIfLost() {
        try {
            target.connectedSession().ifPresent(session -> session.port().status());
        } catch (PodException lost) {
            try {
                target.disconnect();
            } catch (PodException stillLost) {
                // That has just been said.
            } catch (BdmException e) {
                output.report(e, "while disconnecting: ");
            }
            output.note("the next command connects again, which resets the target unless --attach was given");
        }
    }

    private void endIfTerminated() {
        if (cancellation.isTerminating()) {
            cancellation.take();
            throw new CancelledException("terminated");
        }
    }

    private String prompt(ScriptConversation conversation, boolean coloured) {
        if (conversation.isInBlock()) {
            return "... ";
        }
        Session session = target.connectedSession().orElse(null);
        if (session == null) {
            return prompt("not connected", 31, coloured);
        }
        return isRunning() ? prompt("running", 32, coloured) : prompt("halted" + where(session), 33, coloured);
    }

    private String where(Session session) {
        try {
            return tending ? " " + Hex.address(session.registers().address(Register.PC)) : "";
        } catch (BdmException e) {
            tending = false;
            return "";
        }
    }

    private static String prompt(String state, int colour, boolean coloured) {
        return "bdm [" + (coloured ? "\u001B[" + colour + "m" + state + "\u001B[0m" : state) + "]> ";
    }
}
