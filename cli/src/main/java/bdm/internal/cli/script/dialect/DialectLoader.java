package bdm.internal.cli.script.dialect;

import bdm.error.CheckFailedException;
import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.FlashBank;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.job.FlashOrder;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.image.Segment;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.memory.Placement;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.session.Session;
import bdm.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** bdmctrl's loading and erasing. What changes flash is an ordinary job, with its refusals and its backup. */
final class DialectLoader {
    private record Loaded(String file, long bytes) {}

    private final TargetAccess target;
    private final FlashJobs jobs;
    private final KnownSymbols symbols;
    private final Output output;

    DialectLoader(TargetAccess target, FlashJobs jobs, KnownSymbols symbols, Output output) {
        this.target = target;
        this.jobs = jobs;
        this.symbols = symbols;
        this.output = output;
    }

    /** Programs what lies in these banks, and then writes the rest, as a job overwrites the helper RAM. */
    void load(ImageFile file, Image image, List<FlashBank> banks) {
        file.warnings().forEach(output::warn);
        List<Segment> inFlash = new ArrayList<>();
        List<Segment> inRam = new ArrayList<>();
        long next = 0;
        for (FlashBank bank : banks.stream()
                .sorted(Comparator.comparingLong(FlashBank::address))
                .toList()) {
            inRam.addAll(image.slice(next, bank.address() - next).segments());
            inFlash.addAll(image.slice(bank.address(), bank.size()).segments());
            next = bank.range().end();
        }
        inRam.addAll(image.slice(next, Numbers.ADDRESS_SPACE - next).segments());
        Board board = target.board();
        if (target.hasBoardsMap() && Placement.touchesFlash(board, Image.of(inRam))) {
            throw new InputException(
                    file.name() + " lies in the flash of " + board.name() + "; put `flash ADDRESS` before `load`");
        }
        if (!inFlash.isEmpty()) {
            jobs.flash(FlashOrder.program(board, file.name(), Image.of(inFlash)), true, output::warn);
        }
        Session session = target.session();
        ImageTransfer.load(session.memory(), Image.of(inRam), output.progress()).ifPresent(difference -> {
            throw new CheckFailedException(difference.afterWriting(file.name()));
        });
        file.image().entry().ifPresent(entry -> session.registers().set(Register.PC, (int) entry));
        symbols.add(file);
        output.result(
                new Loaded(file.name(), image.size()),
                "loaded " + Numbers.formatSize(image.size()) + " of " + file.name());
    }

    void erase(FlashBank bank, Optional<Long> offset) {
        jobs.flash(FlashOrder.erase(target.board(), List.of(range(bank, offset))), true, output::warn);
    }

    void requireBlank(FlashBank bank, Optional<Long> offset) {
        Range range = range(bank, offset);
        Image blank = Image.of(range.address(), new Sector(range.address(), (int) range.size()).blank());
        ImageTransfer.compare(target.session().memory(), blank, output.progress())
                .ifPresent(difference -> {
                    throw new CheckFailedException(range + " is not blank: " + difference.describe());
                });
    }

    /** Returns the sector at an offset, or else the whole bank. */
    private Range range(FlashBank bank, Optional<Long> offset) {
        if (offset.isEmpty()) {
            return bank.range();
        }
        long address = bank.address() + offset.get();
        try (Flasher flasher = jobs.open()) {
            flasher.requireAllBanks();
            return flasher.banks().stream()
                    .flatMap(fitted -> fitted.sectors().stream())
                    .map(sector -> new Range(sector.address(), sector.size()))
                    .filter(sector -> sector.contains(address))
                    .findFirst()
                    .orElseThrow(() -> new InputException("the fitted chips end before " + Hex.address(address)));
        }
    }
}
