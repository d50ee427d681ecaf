package bdm.internal.bd32;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** File names as DOS took them: in any letter case, and with either slash. */
public final class DosNames {
    private DosNames() {}

    /** Finds a file in the first folder that has it. The exact spelling wins over others. */
    public static Optional<Path> find(String name, Iterable<Path> folders) {
        for (Path folder : folders) {
            try {
                Path path = Path.of(name.replace('\\', '/'));
                Path at = path.getRoot() == null ? folder : path.getRoot();
                for (Path step : path) {
                    at = at.resolve(spelling(at, step.toString()));
                }
                if (Files.exists(at) && !Files.isDirectory(at)) {
                    return Optional.of(at);
                }
            } catch (InvalidPathException e) {
                return Optional.empty();
            }
        }
        return Optional.empty();
    }

    /** Returns a name as a folder spells it, or as it is if the folder has no such entry. */
    static String spelling(Path folder, String name) {
        try {
            if (Files.exists(folder.resolve(name))) {
                return name;
            }
        } catch (InvalidPathException e) {
            // Windows has no such names as "a*b". Opening it will say so.
            return name;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> entry.getFileName().toString())
                    .filter(name::equalsIgnoreCase)
                    .sorted()
                    .findFirst()
                    .orElse(name);
        } catch (IOException e) {
            return name;
        }
    }
}
