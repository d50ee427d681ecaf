package bdm.internal.sim.module;

import bdm.error.InputException;
import bdm.internal.board.Board;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The serial ports of a board, by the names that its file can give as the console: {@code sci}, {@code duart.a}. */
public final class UartDirectory {
    private final Map<String, UartPort> ports;
    private final String prefix;

    public UartDirectory() {
        this(new LinkedHashMap<>(), "");
    }

    private UartDirectory(Map<String, UartPort> ports, String prefix) {
        this.ports = ports;
        this.prefix = prefix;
    }

    /** Returns a view that puts some text before each name that is added through it. */
    UartDirectory prefixed(String text) {
        return new UartDirectory(ports, text);
    }

    public void add(String name, UartPort port) {
        ports.put(prefix.concat(name), port);
    }

    /** Returns the port that a board's file names, or else the first. Some boards have none. */
    public Optional<UartPort> console(Board board) {
        Optional<String> name = board.io().console();
        if (name.isEmpty()) {
            return ports.isEmpty()
                    ? Optional.empty()
                    : Optional.of(ports.values().iterator().next());
        }
        if (!ports.containsKey(name.get())) {
            throw new InputException("the console of board " + board.name() + " is '" + name.get()
                    + "', but its simulated serial ports are: "
                    + (ports.isEmpty() ? "none" : String.join(", ", ports.keySet())));
        }
        return Optional.of(ports.get(name.get()));
    }
}
