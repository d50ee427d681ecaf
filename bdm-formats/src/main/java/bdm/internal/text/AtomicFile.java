package bdm.internal.text;

import bdm.error.InputException;
import bdm.internal.protocol.HostSystem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * An output file that appears whole or not at all.
 *
 * <p>{@link #open} proves that the file can be written and leaves nothing on disk, so call it before a long job; there
 * is nothing to close. Symbolic links are followed and kept. Devices and pipes are written in place.
 */
public final class AtomicFile {
    private static final int MAX_LINKS = 40;
    private static final int EXIT_PATIENCE_SECONDS = 30;
    private static final int WINDOWS_ATTEMPTS = 30;
    private static final long WINDOWS_PAUSE_NANOS = 100_000_000;

    private final Path name;
    private final Path target;
    private final boolean inPlace;

    private AtomicFile(Path name, Path target, boolean inPlace) {
        this.name = name;
        this.target = target;
        this.inPlace = inPlace;
    }

    /** Checks that the file can be created or replaced. */
    public static AtomicFile open(Path file) {
        try {
            Optional<Path> device =
                    HostSystem.WINDOWS ? windowsDevice(file.toString()).map(Path::of) : Optional.empty();
            if (device.isPresent()) {
                FileChannel.open(device.get(), StandardOpenOption.WRITE).close();
                return new AtomicFile(file, device.get(), true);
            }
            if (Files.isDirectory(file)) {
                throw new FileSystemException(null, null, "it is a folder");
            }
            boolean exists = Files.exists(file);
            if (exists && !Files.isWritable(file)) {
                throw new AccessDeniedException(file.toString());
            }
            Path target = followLinks(file.toAbsolutePath());
            if (exists && (isDescriptor(target) || !Files.isRegularFile(file))) {
                return new AtomicFile(file, file, true);
            }
            if (!exists && !Files.notExists(target)) {
                Files.size(target); // Throws the reason, such as a name that is too long.
            }
            if (exists && HostSystem.WINDOWS) {
                // Windows will not replace a file that another program holds open, as a hex editor does.
                patiently(
                        () -> FileChannel.open(target, StandardOpenOption.WRITE).close());
            }
            Files.delete(Files.createFile(temporaryBeside(target)));
            return new AtomicFile(file, target, false);
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /** Opens and writes in one step. */
    public static void write(Path file, byte[] contents) {
        open(file).write(contents);
    }

    /** Returns the path as it was given. */
    public Path path() {
        return name;
    }

    /** Returns what {@link #write} would destroy: nothing for a new file, a device or a pipe. */
    public Optional<byte[]> contentsToLose(int limit) {
        return inPlace || !Files.exists(target) ? Optional.empty() : Optional.of(InputFile.read(target, limit));
    }

    /** Replaces the file's contents, and returns once they are on the disk. */
    public void write(byte[] contents) {
        try {
            if (inPlace) {
                Files.write(target, contents, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
            } else {
                replace(contents);
            }
        } catch (IOException e) {
            throw failure(name, e);
        }
    }

    private void replace(byte[] contents) throws IOException {
        Path temporary = temporaryBeside(target);
        CountDownLatch over = new CountDownLatch(1);
        Thread cleanUp = new Thread(() -> finishOrDrop(over, temporary));
        setShutdownHook(cleanUp, true);
        try {
            try (FileChannel out =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                keepPermissions(temporary);
                for (ByteBuffer rest = ByteBuffer.wrap(contents); rest.hasRemaining(); ) {
                    out.write(rest);
                }
                out.force(true);
            }
            patiently(() -> Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE));
            syncFolder();
        } finally {
            try {
                Files.deleteIfExists(temporary);
            } finally {
                over.countDown();
                setShutdownHook(cleanUp, false);
            }
        }
    }

    /** The writer runs on while the JVM shuts down, and what it is saving may have taken an hour to read. */
    private static void finishOrDrop(CountDownLatch over, Path temporary) {
        try {
            if (over.await(EXIT_PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        temporary.toFile().delete();
    }

    private interface FileOperation {
        void run() throws IOException;
    }

    /** On Windows a virus scanner or the indexer opens each new file for a moment, and meanwhile it cannot be renamed. */
    private static void patiently(FileOperation operation) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                operation.run();
                return;
            } catch (FileSystemException e) {
                if (!HostSystem.WINDOWS || e instanceof NoSuchFileException) {
                    throw e;
                } else if (attempt == WINDOWS_ATTEMPTS) {
                    throw new FileSystemException(
                            null,
                            null,
                            "another program has it open, or it is protected ("
                                    + InputFile.reason(e).strip() + ")");
                }
                LockSupport.parkNanos(WINDOWS_PAUSE_NANOS);
            }
        }
    }

    private void keepPermissions(Path temporary) {
        PosixFileAttributeView view = Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
        try {
            if (view != null && Files.exists(target)) {
                view.setPermissions(Files.getPosixFilePermissions(target));
            }
        } catch (IOException e) {
            // FAT and some network shares have no permissions to keep.
        }
    }

    private void syncFolder() {
        try (FileChannel folder = FileChannel.open(folderOf(target), StandardOpenOption.READ)) {
            folder.force(true);
        } catch (IOException e) {
            // Windows cannot open a folder, and journals the rename by itself.
        }
    }

    private static void setShutdownHook(Thread hook, boolean on) {
        try {
            if (on) {
                Runtime.getRuntime().addShutdownHook(hook);
            } else {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
        } catch (IllegalStateException e) {
            // The JVM is already shutting down; a file saved on the way out is still worth writing.
        }
    }

    /** Unlike {@link Path#toRealPath}, also follows a link to a file that does not exist yet. */
    private static Path followLinks(Path file) throws IOException {
        Path path = file;
        for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path); links++) {
            if (links == MAX_LINKS) {
                throw new FileSystemException(null, null, "too many levels of symbolic links");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        return path;
    }

    /** /dev/stdout and its like lead to a file that the shell holds open, which must not be replaced. */
    private static boolean isDescriptor(Path path) {
        return path.startsWith("/proc") || path.startsWith("/dev/fd");
    }

    /**
     * Windows has its devices in every folder, where Java takes them for files. With an extension, as in {@code aux.bin},
     * the name is a device only before Windows 11, and never meant as one.
     */
    static Optional<String> windowsDevice(String path) {
        // Java takes the prefix of the device namespace for a server's name, and ends the path with a backslash.
        String name = path.replaceFirst("^\\\\\\\\\\.\\\\(.+)\\\\$", "$1");
        String last = name.substring(Math.max(name.lastIndexOf('\\'), name.lastIndexOf(':')) + 1);
        return last.matches("(?i)NUL|CON|CONOUT\\$|PRN|AUX|(COM|LPT)[1-9]") ? Optional.of(name) : Optional.empty();
    }

    private static Path temporaryBeside(Path target) {
        return folderOf(target)
                .resolve(".bdm-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    }

    private static Path folderOf(Path target) {
        return Objects.requireNonNull(target.getParent());
    }

    private static InputException failure(Path file, IOException cause) {
        return new InputException("cannot write " + file + ": " + InputFile.reason(cause), cause);
    }
}
