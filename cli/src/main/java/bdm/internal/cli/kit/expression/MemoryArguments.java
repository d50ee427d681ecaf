package bdm.internal.cli.kit.expression;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Range;
import bdm.internal.board.Region;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.doubt.PaddedNumbers;
import bdm.internal.image.ImageFile;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import bdm.internal.text.Numbers;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arguments that name memory and what goes into it: ranges, regions, patterns and image files. */
public final class MemoryArguments {
    private final TargetAccess target;
    private final Expressions expressions;
    private final Output output;

    MemoryArguments(TargetAccess target, Expressions expressions, Output output) {
        this.target = target;
        this.expressions = expressions;
        this.output = output;
    }

    /** Reads {@code FILE[@ADDR]}, and prints its warnings. */
    public ImageFile image(String argument) {
        ImageFile file = quietImage(argument);
        file.warnings().forEach(output::warn);
        return file;
    }

    public ImageFile quietImage(String argument) {
        return ImageFile.read(argument, expressions::address);
    }

    public byte[] pattern(List<String> values, Size size) {
        byte[] bytes = new byte[values.size() * size.bytes()];
        for (int i = 0; i < values.size(); i++) {
            size.store(bytes, i * size.bytes(), expressions.unit(values.get(i), size));
        }
        return bytes;
    }

    /** Warns if the address for a write looks like hex without its 0x. */
    public void checkAddress(String address) {
        for (Concern doubt : PaddedNumbers.inAddress(address)) {
            output.warn(doubt.text());
        }
    }

    /** The same for its length or its values. */
    public void checkSpelling(String what, List<String> numbers) {
        for (String number : numbers) {
            for (Concern doubt : PaddedNumbers.inQuantity(what, number)) {
                output.warn(doubt.text());
            }
        }
    }

    public Range rangeToWrite(String where, @Nullable String length) {
        checkAddress(where);
        checkSpelling("length", Stream.ofNullable(length).toList());
        return range(where, length);
    }

    /** Works out {@code ADDR LENGTH}, or {@code REGION} if there is no length. */
    public List<Range> ranges(String where, @Nullable String length) {
        return length == null ? region(target.board(), where) : List.of(rangeOf(where, expressions.address(length)));
    }

    public Range rangeOf(String start, long length) {
        Range range = new Range(expressions.address(start), length);
        if (range.size() == 0) {
            throw new InputException("the length is zero; a length is from 1 byte up");
        }
        if (range.end() > Numbers.ADDRESS_SPACE) {
            throw new InputException(Numbers.formatSize(range.size()) + " from " + Hex.address(range.address())
                    + " would end beyond 32 bits, the end of the address space");
        }
        if (range.size() > ImageFile.MAX_BYTES) {
            throw new InputException("the length is more than the limit of " + Numbers.formatSize(ImageFile.MAX_BYTES));
        }
        return range;
    }

    /** Returns the range, and refuses a region that has several. */
    public Range range(String where, @Nullable String length) {
        List<Range> ranges = ranges(where, length);
        if (ranges.size() > 1) {
            throw new InputException("the region " + where + " has gaps; name one of its banks");
        }
        return ranges.get(0);
    }

    private static List<Range> region(Board board, String name) {
        List<String> names = board.allRegions().stream().map(Region::name).toList();
        return board.region(name)
                .orElseThrow(() -> new InputException("board " + board.name() + " has no region '" + name + "'"
                        + (names.isEmpty() ? "" : " (it has " + String.join(", ", names) + ")")
                        + "; give ADDR and LENGTH, or choose the board with --board, or let --board auto detect it"))
                .ranges();
    }
}
