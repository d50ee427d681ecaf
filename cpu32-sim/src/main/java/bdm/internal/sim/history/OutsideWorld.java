package bdm.internal.sim.history;

import bdm.internal.protocol.Size;
import bdm.internal.simulation.BusPeripheral;
import bdm.internal.simulation.Simulation.SerialLine;
import bdm.internal.simulation.Simulation.ValueListener;
import bdm.internal.simulation.SpiPeripheral;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stands between the board and what it talks to, so that the past says nothing twice and hears the same again. */
final class OutsideWorld {
    private @Nullable Stimulus current;
    private int polls;
    private boolean cutOff;

    /** Names the call that characters now belong to, or none. */
    void during(@Nullable Stimulus stimulus) {
        current = stimulus;
        polls = 0;
    }

    void setCutOff(boolean inThePast) {
        cutOff = inThePast;
    }

    Consumer<String> behindWarnings(Consumer<String> warnings) {
        return warning -> {
            if (!cutOff) {
                warnings.accept(warning);
            }
        };
    }

    ValueListener behind(ValueListener listener) {
        return (value, nanos) -> {
            if (!cutOff) {
                listener.changed(value, nanos);
            }
        };
    }

    /** The past still asks a device for its answers, which are not logged. */
    BusPeripheral behind(BusPeripheral device) {
        return new BusPeripheral() {
            @Override
            public int read(int offset, Size size) {
                return device.read(offset, size);
            }

            @Override
            public void write(int offset, Size size, int value) {
                if (!cutOff) {
                    device.write(offset, size, value);
                }
            }
        };
    }

    SpiPeripheral behind(SpiPeripheral device) {
        return new SpiPeripheral() {
            @Override
            public int select(long nanos) {
                return device.select(nanos);
            }

            @Override
            public int exchange(int received, long nanos) {
                return device.exchange(received, nanos);
            }

            @Override
            public void deselect(boolean wholeBytes, long nanos) {
                if (!cutOff) {
                    device.deselect(wholeBytes, nanos);
                }
            }
        };
    }

    SerialLine behind(SerialLine line) {
        return new SerialLine() {
            @Override
            public void transmitted(int character) {
                if (!cutOff) {
                    line.transmitted(character);
                }
            }

            @Override
            public int poll() {
                int poll = polls++;
                if (cutOff) {
                    return current == null ? -1 : current.characterAt(poll);
                }
                int character = line.poll();
                if (character >= 0 && current != null) {
                    current.received(poll, character);
                }
                return character;
            }
        };
    }
}
