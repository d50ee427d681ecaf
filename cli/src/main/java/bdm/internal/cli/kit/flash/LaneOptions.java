package bdm.internal.cli.kit.flash;

import bdm.error.InputException;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.job.FlashOrder;
import bdm.internal.image.ByteLanes;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.image.ImageFormat;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for files in the forms that chip programmers use. */
public final class LaneOptions {
    @Option(names = "--swap-bytes", description = "The file has the two bytes of each word exchanged.")
    public boolean swapBytes;

    @Option(names = "--even", paramLabel = "FILE", description = "For a pair of chips: the file of even bytes (D15-8).")
    private @Nullable String even;

    @Option(names = "--odd", paramLabel = "FILE", description = "With --even: the file of odd bytes (D7-0).")
    private @Nullable String odd;

    /** Returns the one whole file, or the even and the odd one. {@code usage} says how the whole one is given. */
    public List<String> files(@Nullable String whole, String usage) {
        if (whole != null && even == null && odd == null) {
            return List.of(whole);
        }
        if (whole != null || even == null || odd == null) {
            throw new InputException("give either " + usage + ", or both --even FILE and --odd FILE");
        }
        if (swapBytes) {
            throw new InputException("--swap-bytes is for one file; exchange --even and --odd instead");
        }
        return List.of(even, odd);
    }

    /** Returns the addresses that were written behind the files' names. */
    public List<String> addresses(@Nullable String argument) {
        return files(argument, "FILE").stream()
                .flatMap(file -> ImageFile.addressIn(file).stream())
                .toList();
    }

    /** Corrects the advice on swapped bytes, where these options are what has swapped them. */
    public FlashOrder advise(FlashOrder order) {
        if (!swapBytes && even == null) {
            return order;
        }
        String wayOn = swapBytes ? "leave out --swap-bytes" : "exchange --even and --odd";
        return new FlashOrder(
                order.image(),
                order.concerns().stream()
                        .map(concern -> concern.isAboutByteOrder()
                                ? new Concern(concern.kind(), concern.cause(), wayOn)
                                : concern)
                        .toList());
    }

    /** Reads the one file or the pair, in the order of the CPU's bytes. */
    public ImageFile read(MemoryArguments images, @Nullable String argument) {
        return read(argument, images::image);
    }

    public ImageFile read(@Nullable String argument, Function<String, ImageFile> reader) {
        List<String> arguments = files(argument, "FILE");
        List<ImageFile> files = arguments.stream().map(reader).toList();
        ImageFile first = files.get(0);
        if (files.size() == 2) {
            return join(
                    first, files.get(1), start(given(arguments.get(0), first), given(arguments.get(1), files.get(1))));
        }
        Image image = swapBytes ? ByteLanes.swap(first.name(), first.image()) : first.image();
        return new ImageFile(first.name(), first.format(), image, first.placed(), first.elf(), first.doubts());
    }

    /** A chip's file counts from 0 in any format, so only an address that the user gives says where the pair goes. */
    private static OptionalLong given(String argument, ImageFile file) {
        if (ImageFile.addressIn(argument).isPresent()) {
            return OptionalLong.of(file.image().start());
        }
        if (file.image().start() != 0) {
            throw new InputException(
                    file.name() + ": the files of a pair must begin at 0; to place the pair, write FILE@ADDR");
        }
        return OptionalLong.empty();
    }

    /** The odd file may be given the pair's address, or that of its own first byte. */
    private static OptionalLong start(OptionalLong even, OptionalLong odd) {
        OptionalLong byOdd = odd.isPresent() ? OptionalLong.of(odd.getAsLong() & ~1L) : odd;
        if (even.isPresent() && even.getAsLong() % 2 != 0) {
            throw new InputException("--even needs an even address, not " + Hex.address(even.getAsLong()));
        }
        // An odd file at 0 is one that counts from 0, as they all do.
        if (even.isPresent() && odd.orElse(0) != 0 && !even.equals(byOdd)) {
            throw new InputException("--even is placed at " + Hex.address(even.getAsLong()) + ", but --odd at "
                    + Hex.address(odd.getAsLong()) + "; give both the pair's address");
        }
        return even.isPresent() ? even : byOdd;
    }

    private static ImageFile join(ImageFile even, ImageFile odd, OptionalLong start) {
        for (ImageFile file : List.of(even, odd)) {
            if (file.image().segments().size() > 1) {
                throw new InputException(file.name() + ": the file of one chip cannot have gaps");
            }
        }
        if (even.image().size() != odd.image().size()) {
            throw new InputException(
                    even.name() + " has " + Numbers.formatSize(even.image().size()) + ", but " + odd.name() + " has "
                            + Numbers.formatSize(odd.image().size()));
        }
        byte[] words = ByteLanes.join(
                even.image().segments().get(0).data(),
                odd.image().segments().get(0).data());
        return new ImageFile(
                even.name() + " with " + odd.name(),
                ImageFormat.RAW,
                Image.of(start.orElse(0), words),
                start.isPresent(),
                Optional.empty(),
                Stream.concat(even.doubts().stream(), odd.doubts().stream()).toList());
    }
}
