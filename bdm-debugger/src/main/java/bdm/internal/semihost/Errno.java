package bdm.internal.semihost;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** The error numbers of GDB's File-I/O protocol, which semihosting uses whatever the host is. */
enum Errno {
    EPERM(1),
    ENOENT(2),
    EBADF(9),
    EACCES(13),
    EFAULT(14),
    EEXIST(17),
    ENOTDIR(20),
    EISDIR(21),
    EINVAL(22),
    EMFILE(24),
    EFBIG(27),
    ENOSPC(28),
    ESPIPE(29),
    EROFS(30),
    ENAMETOOLONG(91),
    EUNKNOWN(9999);

    /** A call that fails with a known number. */
    static final class Failure extends IOException {
        private static final long serialVersionUID = 1;

        private final Errno errno;

        Failure(Errno errno) {
            super(errno.name());
            this.errno = errno;
        }
    }

    final int number;

    Errno(int number) {
        this.number = number;
    }

    static Errno of(IOException cause) {
        if (cause instanceof Failure failure) {
            return failure.errno;
        } else if (cause instanceof NoSuchFileException) {
            return ENOENT;
        } else if (cause instanceof AccessDeniedException) {
            return EACCES;
        } else if (cause instanceof FileAlreadyExistsException) {
            return EEXIST;
        } else if (cause instanceof NotDirectoryException) {
            return ENOTDIR;
        }
        return ofMessage(String.valueOf(cause.getMessage()));
    }

    /** Java gives the other causes only as the system's words. */
    private static Errno ofMessage(String message) {
        return switch (message.substring(message.lastIndexOf(':') + 1).strip()) {
            case "Operation not permitted" -> EPERM;
            case "Not a directory" -> ENOTDIR;
            case "Is a directory" -> EISDIR;
            case "Invalid argument" -> EINVAL;
            case "Too many open files" -> EMFILE;
            case "File too large" -> EFBIG;
            case "No space left on device", "There is not enough space on the disk" -> ENOSPC;
            case "Read-only file system" -> EROFS;
            case "File name too long" -> ENAMETOOLONG;
            default -> EUNKNOWN;
        };
    }
}
