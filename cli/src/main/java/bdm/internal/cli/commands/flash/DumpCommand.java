package bdm.internal.cli.commands.flash;

import bdm.error.InputException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.cli.kit.flash.LaneOptions;
import bdm.internal.flash.dump.DumpChecks;
import bdm.internal.flash.dump.MemoryDump;
import bdm.internal.image.ByteLanes;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFormat;
import bdm.internal.text.AtomicFile;
import bdm.internal.text.InputFile;
import bdm.internal.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Save memory to a file.",
            "The copy is checked against the memory, and its SHA-256 is printed. If a dump of flash or ROM"
                    + " replaces a different file, the old one is kept: see `backups`."
        })
@Examples({"bdm --board trionic7 dump flash -o original.bin", "bdm --attach dump 0xF00000 64K -o ram.s19"})
public final class DumpCommand implements Command {
    private record Written(String file, String sha256) {}

    private record Dumped(
            long start,
            long end,
            long bytes,
            boolean verified,
            String sha256,
            List<Written> files,
            List<String> warnings) {}

    /** A file that is known to be writable, or else standard output. */
    private record Destination(
            String name, ImageFormat format, @Nullable AtomicFile file) {
        static Destination open(String name) {
            if (name.equals("-") || name.equals("/dev/stdout")) {
                return new Destination("-", ImageFormat.RAW, null);
            }
            Path path = InputFile.path(name);
            return new Destination(name, ImageFormat.forOutput(path), AtomicFile.open(path));
        }

        byte[] encode(Image image) {
            return format == ImageFormat.RAW ? MemoryDump.bytesOf(image) : format.encode(image);
        }

        void write(Output output, byte[] encoded) {
            if (file == null) {
                output.write(encoded);
            } else {
                file.write(encoded);
            }
        }
    }

    @Parameters(index = "0", paramLabel = "ADDR|REGION", description = "Where to start, or a region such as flash.")
    private String where = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "LENGTH", description = "After ADDR: how many bytes.")
    private @Nullable String length;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "S-records if named .s19 or .srec, Intel HEX if .hex, else raw. - is raw on stdout.")
    private @Nullable String name;

    @Option(names = "--no-verify", description = "Read only once, and run nothing on the target.")
    private boolean noVerify;

    @Mixin
    private LaneOptions lanes;

    public int run(TargetAccess target, MemoryArguments arguments, FlashJobs jobs, Output output) {
        List<Destination> destinations = open(lanes.files(name, "-o FILE"));
        List<Range> ranges = arguments.ranges(where, length);
        if ((lanes.swapBytes || destinations.size() == 2)
                && ranges.stream().anyMatch(range -> (range.address() | range.size()) % 2 != 0)) {
            throw new InputException("swapped or split files need an even address and an even length");
        }
        List<String> warnings = new ArrayList<>();
        if (length == null && !target.hasBoardsMap() && !target.board().setup().isEmpty()) {
            warnings.add("'" + where + "' is taken from the board file, but the target's own program or a write may"
                    + " have mapped it elsewhere");
        }
        MemoryDump dump = MemoryDump.read(target.session(), ranges, !noVerify, output.progress());
        Image image = dump.image();
        image.segments().forEach(segment -> warnings.addAll(DumpChecks.doubts(target.board(), segment)));

        List<Written> files = write(jobs, output, destinations, image);
        // The files come first, so that a failure here costs nothing.
        warnings.addAll(dump.flashDoubts(target, jobs.store(), length == null && !noVerify));
        warnings.forEach(output::warn);
        String text = "dumped " + Numbers.formatSize(image.size()) + " from "
                + ranges.stream().map(Range::toString).collect(Collectors.joining(", "))
                + (noVerify ? ", not verified" : ", verified")
                + files.stream()
                        .map(file -> "\nsha256 " + file.sha256 + "  " + file.file)
                        .collect(Collectors.joining());
        if (destinations.stream().anyMatch(destination -> destination.file == null)) {
            output.note(text);
        } else {
            String sha256 = DumpChecks.sha256(MemoryDump.bytesOf(image));
            output.result(
                    new Dumped(image.start(), image.end(), image.size(), !noVerify, sha256, files, warnings), text);
        }
        return 0;
    }

    /** Both files of an earlier pair are kept before either is replaced. */
    private List<Written> write(FlashJobs jobs, Output output, List<Destination> destinations, Image image) {
        List<Written> files = new ArrayList<>();
        List<byte[]> encoded = new ArrayList<>();
        for (int i = 0; i < destinations.size(); i++) {
            Destination destination = destinations.get(i);
            Image contents = destinations.size() == 2
                    ? Image.of(0, ByteLanes.lane(MemoryDump.bytesOf(image), i))
                    : lanes.swapBytes ? ByteLanes.swap(where, image) : image;
            files.add(new Written(destination.name, DumpChecks.sha256(MemoryDump.bytesOf(contents))));
            encoded.add(destination.encode(contents));
            if (destination.file != null) {
                jobs.keepEarlierDump(destination.name, destination.file, image, encoded.get(i));
            }
        }
        for (int i = 0; i < destinations.size(); i++) {
            destinations.get(i).write(output, encoded.get(i));
        }
        return files;
    }

    private static List<Destination> open(List<String> names) {
        List<Destination> destinations = names.stream().map(Destination::open).toList();
        long different = names.stream()
                .map(name -> InputFile.path(name).toAbsolutePath().normalize())
                .distinct()
                .count();
        if (different < names.size()) {
            throw new InputException("--even and --odd name the same file");
        }
        return destinations;
    }
}
