package bdm.internal.cli.commands.pod;

import bdm.error.PodException;
import bdm.internal.board.Board;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.connect.Connection;
import bdm.internal.doctor.Diagnosis;
import bdm.internal.doctor.Doctor;
import bdm.internal.doctor.Finding;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
        description = {
            "Test the pod, the cable and the board, and say what is wrong.",
            "It resets the target unless --attach is given, and puts back each register and byte that it changes."
        })
@Examples("bdm --board trionic7 doctor")
public final class DoctorCommand implements Command {
    private static final int POD_FAULT = 3;
    private static final int TARGET_FAULT = 4;

    private record Report(
            boolean ok, List<Step> steps, @Nullable Integer fastestClockHz) {}

    private record Step(String step, String verdict, String detail, List<String> causes) {}

    public int run(TargetAccess target, Output output) {

        Diagnosis diagnosis = examine(target, output);
        OptionalInt fastest = diagnosis.fastestHertz();
        output.result(
                new Report(
                        diagnosis.failure().isEmpty(),
                        diagnosis.findings().stream()
                                .map(finding -> new Step(
                                        finding.step().label(), verdict(finding), finding.detail(), finding.causes()))
                                .toList(),
                        fastest.isPresent() ? fastest.getAsInt() : null),
                "");
        if (diagnosis.failure().isEmpty()) {
            return 0;
        }
        Finding failure = diagnosis.failure().get();
        output.error("the " + failure.step().label() + " step failed: " + failure.detail());
        return failure.step() == Finding.Step.POD ? POD_FAULT : TARGET_FAULT;
    }

    private Diagnosis examine(TargetAccess target, Output output) {
        Board board = target.board();
        Connection connection;
        try {
            connection = target.connection();
        } catch (PodException e) {
            Finding failure = Finding.failed(Finding.Step.POD, String.valueOf(e.getMessage()));
            show(output, failure);
            return new Diagnosis(List.of(failure), OptionalInt.empty());
        }
        // The doctor drives the pod itself, so an earlier command's session must not go on believing its own state.
        target.closeSession();
        return Doctor.examine(
                connection.port(),
                board,
                connection.simulation().orElse(null),
                target.sessionOptions(),
                finding -> show(output, finding));
    }

    private void show(Output output, Finding finding) {
        if (output.isJson()) {
            return;
        }
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT, "%-10s %-8s %s", finding.step().label(), verdict(finding), finding.detail()));
        if (!finding.causes().isEmpty()) {
            text.append("\nusual causes:");
            finding.causes().forEach(cause -> text.append("\n  - ").append(cause));
        }
        output.write((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private static String verdict(Finding finding) {
        return finding.verdict().name().toLowerCase(Locale.ROOT);
    }
}
