package bdm.internal.sim.jit.compiler;

import java.lang.reflect.Field;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes the bytecode that moves a word or a long to or from an array, lowest byte first, at an index that a guard
 * has accepted. It calls {@code sun.misc.Unsafe} where it can, because the JVM inlines a dozen methods for each use of a
 * VarHandle, which would be most of the work of compiling a region. Elsewhere it calls {@link CheckedAccess}.
 */
final class ArrayAccess {
    static final ArrayAccess CHECKED = new ArrayAccess(null, 0);

    private static final String UNSAFE_CLASS = "sun/misc/Unsafe";
    private static final String CHECKED_CLASS = Type.getInternalName(CheckedAccess.class);

    /** Later versions print a warning, unless this property says "allow". */
    private static final int LAST_QUIET_JAVA = 23;

    private static final String PERMISSION = "sun.misc.unsafe.memory.access";

    /** These are little-endian, and take a long at any address. */
    private static final Set<String> PROCESSORS = Set.of("amd64", "x86_64", "aarch64");

    static final ArrayAccess FASTEST = findFastest();

    /** What is to be added to each index. */
    final int indexBias;

    private final @Nullable Object unsafe;

    private ArrayAccess(@Nullable Object unsafe, int indexBias) {
        this.unsafe = unsafe;
        this.indexBias = indexBias;
    }

    private static ArrayAccess findFastest() {
        String permission =
                System.getProperty(PERMISSION, Runtime.version().feature() > LAST_QUIET_JAVA ? "warn" : "allow");
        if (!permission.equals("allow") || !PROCESSORS.contains(System.getProperty("os.arch"))) {
            return CHECKED;
        }
        try {
            Class<?> type = Class.forName(UNSAFE_CLASS.replace('/', '.'));
            Field instance = type.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            return new ArrayAccess(
                    instance.get(null), type.getField("ARRAY_BYTE_BASE_OFFSET").getInt(null));
        } catch (ReflectiveOperationException | RuntimeException e) {
            return CHECKED;
        }
    }

    /** Comes before the index. */
    void pushArray(CodeWriter code, byte[] array) {
        if (unsafe != null) {
            code.pushObject(unsafe);
        }
        code.pushObject(array);
    }

    /** Comes straight after the index. */
    void endIndex(CodeWriter code) {
        if (unsafe != null) {
            code.method.visitInsn(Opcodes.I2L);
        }
    }

    void load(CodeWriter code, int bytes) {
        if (unsafe == null) {
            code.call(CHECKED_CLASS, "load" + bytes, "([BI)I");
        } else if (bytes == 2) {
            callUnsafe(code, "getChar", "(Ljava/lang/Object;J)C");
        } else {
            callUnsafe(code, "getInt", "(Ljava/lang/Object;J)I");
        }
    }

    /** Comes after the value. */
    void store(CodeWriter code, int bytes) {
        if (unsafe == null) {
            code.call(CHECKED_CLASS, "store" + bytes, "([BII)V");
        } else if (bytes == 2) {
            callUnsafe(code, "putChar", "(Ljava/lang/Object;JC)V");
        } else {
            callUnsafe(code, "putInt", "(Ljava/lang/Object;JI)V");
        }
    }

    private static void callUnsafe(CodeWriter code, String name, String descriptor) {
        code.method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, UNSAFE_CLASS, name, descriptor, false);
    }
}
