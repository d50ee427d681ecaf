package bdm.internal.sim.board;

import bdm.internal.board.BoardDevice;
import bdm.internal.board.Decode;
import bdm.internal.board.Wiring;
import bdm.internal.protocol.Size;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.DataLanes;
import bdm.internal.sim.chip.RegisterName;
import bdm.internal.sim.device.BytePeripheral;
import bdm.internal.simulation.BusPeripheral;

/** A peripheral on the bus. It has no cells, so every access is a cycle, which it can end itself. */
abstract class MappedDevice extends ExternalMemory {
    MappedDevice(String name, Wiring wiring, Decode decode) {
        super(name, wiring, decode);
    }

    /** Puts an 8-bit device on one lane, or on an 8-bit port. */
    static MappedDevice of(String name, BoardDevice.BusPlace place, BytePeripheral device) {
        return new ByteWide(name, place, device);
    }

    /** Puts a test's own device at a fixed address, as a 16-bit port. */
    static MappedDevice of(int address, int size, BusPeripheral device) {
        return new WordWide(address, size, device);
    }

    @Override
    final Cells cells() {
        return new Cells(0);
    }

    @Override
    final int peekWord(int offset) {
        return -1;
    }

    @Override
    final boolean isPlain(boolean write) {
        return false;
    }

    @Override
    final void preload(int offset, byte[] bytes) {
        throw new IllegalStateException(name + " holds no image");
    }

    @Override
    final boolean drivesDsack() {
        return true;
    }

    @Override
    final boolean isStandIn() {
        return false;
    }

    private static final class ByteWide extends MappedDevice {
        private final BytePeripheral device;
        private final int lane;
        private final int stride;

        ByteWide(String name, BoardDevice.BusPlace place, BytePeripheral device) {
            super(name, place.lane() == BoardDevice.Lane.BYTE ? Wiring.X8 : Wiring.X16, place.decode());
            this.device = device;
            lane = place.lane() == BoardDevice.Lane.ODD ? DataLanes.LOWER : DataLanes.UPPER;
            stride = byteWide ? 1 : 2;
        }

        @Override
        int size() {
            return stride * device.registers();
        }

        @Override
        int strobedLanes(int asserted, boolean write, int cycleLanes) {
            return super.strobedLanes(asserted, write, cycleLanes) & (byteWide ? DataLanes.BOTH : cycleLanes);
        }

        @Override
        int read(int offset, int lanes) {
            if (!byteWide && (lanes & lane) == 0) {
                return FLOATING;
            }
            return DataLanes.merge(FLOATING, DataLanes.drive(device.read(offset / stride), Size.BYTE), lane);
        }

        @Override
        void write(int offset, int lanes, int data) {
            if (byteWide || (lanes & lane) != 0) {
                device.write(offset / stride, DataLanes.take(data, lane));
            }
        }

        @Override
        RegisterName registerName(int offset, int address) {
            return RegisterName.at(name, name + "." + device.registerName(offset / stride), address);
        }
    }

    private static final class WordWide extends MappedDevice {
        private final int size;
        private final BusPeripheral device;

        WordWide(int address, int size, BusPeripheral device) {
            super("device", Wiring.X16, new Decode.Fixed(Integer.toUnsignedLong(address), 0));
            this.size = size;
            this.device = device;
        }

        @Override
        int size() {
            return size;
        }

        @Override
        int read(int offset, int lanes) {
            return DataLanes.drive(device.read(offset, sizeOf(lanes)), sizeOf(lanes));
        }

        @Override
        void write(int offset, int lanes, int data) {
            device.write(offset, sizeOf(lanes), DataLanes.take(data, lanes));
        }

        private static Size sizeOf(int lanes) {
            return lanes == DataLanes.BOTH ? Size.WORD : Size.BYTE;
        }
    }
}
