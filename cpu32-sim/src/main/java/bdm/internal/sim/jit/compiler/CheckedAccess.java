package bdm.internal.sim.jit.compiler;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The words and longs of translated code, with the JVM's own check of the index. */
final class CheckedAccess {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private CheckedAccess() {}

    static int load2(byte[] data, int index) {
        return (char) WORDS.get(data, index);
    }

    static int load4(byte[] data, int index) {
        return (int) LONGS.get(data, index);
    }

    static void store2(byte[] data, int index, int value) {
        WORDS.set(data, index, (char) value);
    }

    static void store4(byte[] data, int index, int value) {
        LONGS.set(data, index, value);
    }
}
