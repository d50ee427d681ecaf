package bdm.internal.transport.combi;

import bdm.error.PodException;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.PodFlashCommands;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import bdm.internal.transport.firmware.PodFirmware;
import bdm.internal.transport.firmware.Refusal;
import bdm.internal.transport.io.HostClock;
import bdm.internal.transport.io.Opening;
import bdm.internal.transport.usb.UsbBus;
import bdm.internal.transport.usb.UsbDevice;
import bdm.internal.transport.usb.UsbInfo;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The CombiAdapter, its clones and the USB BDM MkII. Requests are big-endian, numbers in replies little-endian. */
public final class CombiFirmware implements PodFirmware {
    /** The bulk IN endpoint. */
    public static final int IN = 0x82;

    private static final int VENDOR = 0xFFFF;
    private static final int COMBI = 0x0005;
    private static final int MK2 = 0x0006;
    private static final int STM32_CLONE_OUT = 0x02;

    private static final int VERSION = 0x20;
    private static final int READ = 0x45;
    private static final int WRITE = 0x46;
    static final int READ_SYSTEM = 0x47;
    static final int WRITE_SYSTEM = 0x48;
    private static final int READ_GENERAL = 0x49;
    private static final int WRITE_GENERAL = 0x4A;
    private static final int READ_BLOCKS = 0x4B;
    private static final int WRITE_BLOCK = 0x4F;
    private static final int CAN_CHANNEL = 0x80;

    private static final int LONGEST_WRITE = 4092;
    private static final int LONGEST_READ = 64 * 1024;
    private static final byte[] NOTHING = {};

    private final CombiLink link;
    private final String name;
    private final int block;
    private final boolean firstGeneration;
    private final boolean secondGeneration;
    private final boolean stm32Clone;
    private final CombiTarget target;

    private CombiFirmware(CombiLink link, String model, boolean mk2, int out, HostClock clock) throws Refusal {
        this.link = link;
        link.drain();
        if (!mk2) {
            link.call(CAN_CHANNEL, new byte[] {0}, 0);
        }
        byte[] version = link.call(VERSION, NOTHING, 2);
        int major = version[1] & 0xFF;
        int minor = version[0] & 0xFF;
        name = model + " " + major + "." + minor;
        block = mk2 ? 32 : 256;
        firstGeneration = !mk2 && major < 2;
        secondGeneration = !mk2 && major >= 2;
        // Both clones call themselves 1.3.
        boolean mayBeClone = !mk2 && major == 1 && minor == 3;
        stm32Clone = mayBeClone && out == STM32_CLONE_OUT;
        if (mayBeClone && !stm32Clone) {
            link.expectDroppedPayloads();
        }
        target = new CombiTarget(link, clock, secondGeneration, stm32Clone);
    }

    /** Names the device if it speaks this protocol. */
    public static Optional<String> model(UsbInfo info) {
        if (info.vendor() != VENDOR || (info.product() != COMBI && info.product() != MK2)) {
            return Optional.empty();
        }
        return Optional.of(info.product() == MK2 ? "USB BDM MkII" : "CombiAdapter");
    }

    public static PodFirmware open(UsbBus bus, HostClock clock) {
        UsbInfo info =
                bus.only("CombiAdapter or USB BDM MkII", any -> model(any).isPresent());
        String model = model(info).orElseThrow();
        UsbInfo.Endpoint in = info.endpoint(IN);
        int out = info.outBeside(in).address();
        UsbDevice device = bus.open(info, model);
        return Opening.orClose(device::close, () -> {
            device.claim(in.interfaceNumber(), UsbDevice.KernelDriver.RESTORE);
            try {
                return new CombiFirmware(
                        new CombiLink(device, out, model, clock), model, info.product() == MK2, out, clock);
            } catch (Refusal refusal) {
                throw new PodException("the " + model + " refuses to start. Replug it", refusal);
            }
        });
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Set<Ability> abilities() {
        // The STM32 clone drops BKPT a tick of its timer after GO, by when many instructions have run.
        return link.dropsPayloads()
                ? Set.of(Ability.HALT_WITHOUT_RESET, Ability.STEP)
                : Set.of(Ability.HALT_WITHOUT_RESET);
    }

    @Override
    public void halt() throws Refusal {
        target.halt();
    }

    @Override
    public void resetIntoBdm() throws Refusal {
        target.resetIntoBdm();
    }

    @Override
    public void resetAndRun() throws Refusal {
        target.resetAndRun();
    }

    @Override
    public void go() throws Refusal {
        target.go();
    }

    @Override
    public void expectBgnd() {
        target.expectBgnd();
    }

    @Override
    public boolean mayIgnoreGo() {
        return !secondGeneration && !target.isClone();
    }

    @Override
    public Optional<PodFlashCommands> flashCommands() {
        return firstGeneration && !target.isClone() ? Optional.of(new CombiFlash(link, target)) : Optional.empty();
    }

    @Override
    public void step() throws Refusal {
        target.step();
    }

    @Override
    public int[] readRegisters(List<Register> registers) throws Refusal {
        int[] values = new int[registers.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = readRegister(registers.get(i));
        }
        return values;
    }

    private int readRegister(Register register) throws Refusal {
        // These have no value but 0 that ends in a zero byte: ATEMP is 0, 1 or ends in FFFF.
        boolean lowByteTells = register == Register.ATEMP || register == Register.SFC || register == Register.DFC;
        byte[] number = {(byte) register.number()};
        return value(register.isSystem() ? READ_SYSTEM : READ_GENERAL, number, 4, lowByteTells);
    }

    private int value(int code, byte[] request, int bytes, boolean lowByteTells) throws Refusal {
        try {
            byte[] reply = target.call(code, request, bytes);
            int value = 0;
            for (int i = bytes - 1; i >= 0; i--) {
                value = value << 8 | (reply[i] & 0xFF);
            }
            return value;
        } catch (Refusal refusal) {
            if (lowByteTells && refusal.reason() == Refusal.Reason.VALUE_LOST) {
                return 0;
            }
            throw refusal;
        }
    }

    @Override
    public void writeRegisters(List<RegisterValue> values) throws Refusal {
        for (RegisterValue value : values) {
            byte[] request = ByteBuffer.allocate(5)
                    .put((byte) value.register().number())
                    .putInt(value.value())
                    .array();
            target.call(value.register().isSystem() ? WRITE_SYSTEM : WRITE_GENERAL, request, 0);
        }
    }

    @Override
    public int read(long address, Size size) throws Refusal {
        byte[] request = ByteBuffer.allocate(6)
                .put((byte) size.bytes())
                .put((byte) 1)
                .putInt((int) address)
                .array();
        return value(READ, request, size.bytes(), size == Size.BYTE);
    }

    @Override
    public void write(long address, Size size, int value) throws Refusal {
        ByteBuffer request = ByteBuffer.allocate(4 + size.bytes()).putInt((int) address);
        for (int i = size.bytes() - 1; i >= 0; i--) {
            request.put((byte) (value >> (8 * i)));
        }
        target.call(WRITE, request.array(), 0);
    }

    @Override
    public void readLongs(long address, ByteBuffer into) throws Refusal {
        // In a block read the mbed clone overruns its own stack, and the STM32 clone sends none of the data.
        if (!target.isClone() && into.remaining() >= block) {
            target.requireFrozen();
            readBlocks(address, into, Math.min(into.remaining(), LONGEST_READ) / block);
            return;
        }
        into.putInt(read(address, Size.LONG));
        for (int done = 4; done < block && into.hasRemaining(); done += 4) {
            into.putInt(value(READ, new byte[] {4, 0}, 4, false));
        }
    }

    private void readBlocks(long address, ByteBuffer into, int count) throws Refusal {
        link.send(
                READ_BLOCKS,
                ByteBuffer.allocate(8)
                        .putInt((int) address)
                        .putInt(count * block)
                        .array());
        try {
            for (int i = 0; i < count; i++) {
                into.put(link.next(READ_BLOCKS, block));
            }
        } catch (Refusal refusal) {
            link.abort(READ_BLOCKS);
            throw refusal;
        }
    }

    @Override
    public void writeLongs(long address, ByteBuffer from) throws Refusal {
        int length = secondGeneration ? Math.min(from.remaining(), LONGEST_WRITE) : 4;
        byte[] request = ByteBuffer.allocate(4 + length)
                .putInt((int) address)
                .put(from.slice(from.position(), length))
                .array();
        target.call(secondGeneration ? WRITE_BLOCK : WRITE, request, 0);
        from.position(from.position() + length);
    }

    @Override
    public long exchanges() {
        return link.exchanges();
    }

    @Override
    public void close() {
        link.close();
    }
}
