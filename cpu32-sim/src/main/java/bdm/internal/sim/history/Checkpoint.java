package bdm.internal.sim.history;

import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.cpu.Cpu;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of every object that a board is made of, found by reflection so that no module has to list its own. It is
 * put back into the same objects, so the references between them, and translated code, stay good.
 */
final class Checkpoint {
    /** About what one saved value costs, with its box. */
    private static final int SLOT_BYTES = 24;

    private final List<Runnable> restorers = new ArrayList<>();
    private final IdentityHashMap<Object, PagedCopy> memories = new IdentityHashMap<>();
    private long ownBytes;

    /** Saves all that can be reached from a root, and shares what it can with an earlier checkpoint. */
    Checkpoint(Object root, @Nullable Checkpoint earlier) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(512));
        Deque<Object> waiting = new ArrayDeque<>(List.of(root));
        while (!waiting.isEmpty()) {
            for (Object next : save(waiting.pop(), earlier)) {
                if (next != null && seen.add(next)) {
                    waiting.push(next);
                }
            }
        }
    }

    /** Returns about how much memory it takes beyond the earlier checkpoint. */
    long ownBytes() {
        return ownBytes;
    }

    /** Puts the state back, and has the CPU drop the code that it had decoded from bytes that are now different. */
    void restore(Cpu cpu) {
        restorers.forEach(Runnable::run);
        memories.forEach((memory, copy) -> copy.restore(asBuffer(memory), (offset, length) -> {
            if (memory instanceof Cells cells) {
                cpu.memoryChanged(cells, cells.indexOf(offset, length), length);
            }
        }));
    }

    /** Saves one object, and returns those that it refers to. */
    private @Nullable Object[] save(Object object, @Nullable Checkpoint earlier) {
        if (object instanceof Cells || object instanceof byte[] || object instanceof ByteBuffer) {
            PagedCopy copy = new PagedCopy(asBuffer(object), earlier == null ? null : earlier.memories.get(object));
            memories.put(object, copy);
            ownBytes += copy.ownBytes();
        } else if (object.getClass().isArray()) {
            saveArray(object);
            return object instanceof Object[] elements ? elements : new Object[0];
        } else if (object instanceof Collection<?> collection) {
            return saveCollection(collection);
        } else if (object instanceof Map<?, ?> map) {
            return saveMap(map);
        } else if (object instanceof Optional<?> optional) {
            return new @Nullable Object[] {optional.orElse(null)};
        } else if (object instanceof BitSet bits) {
            BitSet copy = (BitSet) bits.clone();
            keep(copy.size() / Long.SIZE, () -> {
                bits.clear();
                bits.or(copy);
            });
        } else if (object instanceof StringBuilder text) {
            String copy = text.toString();
            keep(copy.length() / SLOT_BYTES, () -> text.replace(0, text.length(), copy));
        }
        return saveFields(object);
    }

    private void saveArray(Object array) {
        int length = Array.getLength(array);
        Object copy = Array.newInstance(array.getClass().getComponentType(), length);
        System.arraycopy(array, 0, copy, 0, length);
        keep(length * Long.BYTES / SLOT_BYTES, () -> System.arraycopy(copy, 0, array, 0, length));
    }

    /** One that cannot be changed is never found to differ, so is never written to. */
    private <T> Object[] saveCollection(Collection<T> collection) {
        List<T> copy = new ArrayList<>(collection);
        keep(copy.size(), () -> {
            if (!same(copy.toArray(), collection.toArray())) {
                collection.clear();
                collection.addAll(copy);
            }
        });
        return copy.toArray();
    }

    private <K, V> Object[] saveMap(Map<K, V> map) {
        List<K> keys = new ArrayList<>(map.keySet());
        List<V> values = new ArrayList<>(map.values());
        keep(2 * keys.size(), () -> {
            if (!same(keys.toArray(), map.keySet().toArray())
                    || !same(values.toArray(), map.values().toArray())) {
                map.clear();
                for (int i = 0; i < keys.size(); i++) {
                    map.put(keys.get(i), values.get(i));
                }
            }
        });
        List<Object> both = new ArrayList<>(keys);
        both.addAll(values);
        return both.toArray();
    }

    private @Nullable Object[] saveFields(Object object) {
        StateLayout layout = StateLayout.of(object.getClass());
        if (!layout.variable().isEmpty()) {
            @Nullable Object[] values = read(object, layout.variable());
            keep(values.length, () -> write(object, layout.variable(), values));
        }
        return read(object, layout.references());
    }

    private void keep(int slots, Runnable restorer) {
        restorers.add(restorer);
        ownBytes += (slots + 2L) * SLOT_BYTES;
    }

    private static @Nullable Object[] read(Object object, List<Field> fields) {
        @Nullable Object[] values = new Object[fields.size()];
        try {
            for (int i = 0; i < values.length; i++) {
                values[i] = fields.get(i).get(object);
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        return values;
    }

    private static void write(Object object, List<Field> fields, @Nullable Object[] values) {
        try {
            for (int i = 0; i < values.length; i++) {
                fields.get(i).set(object, values[i]);
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean same(Object[] some, Object[] others) {
        boolean same = some.length == others.length;
        for (int i = 0; same && i < some.length; i++) {
            same = some[i] == others[i];
        }
        return same;
    }

    private static ByteBuffer asBuffer(Object memory) {
        if (memory instanceof Cells cells) {
            return ByteBuffer.wrap(cells.reversed);
        }
        return memory instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : (ByteBuffer) memory;
    }
}
