package bdm.internal.transport.trace;

import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.PodFlashCommands;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Logs the commands given to a pod with its own firmware. The data of blocks shows in the raw bytes. */
final class TracedPort extends TracedPod implements DebugPort {
    private final DebugPort port;

    TracedPort(DebugPort port, Trace trace) {
        super(port, trace);
        this.port = port;
    }

    @Override
    public int[] readRegisters(List<Register> registers) {
        return trace.call(
                registers.stream().map(Register::name).collect(Collectors.joining(" ", "read ", "")),
                () -> port.readRegisters(registers),
                values -> Arrays.stream(values)
                        .mapToObj(value -> Hex.digits(value, 8))
                        .collect(Collectors.joining(" ")));
    }

    @Override
    public void writeRegisters(List<RegisterValue> values) {
        trace.run(
                values.stream()
                        .map(value -> value.register() + "=" + Hex.digits(value.value(), 8))
                        .collect(Collectors.joining(" ", "write ", "")),
                () -> port.writeRegisters(values));
    }

    @Override
    public int read(long address, Size size) {
        return trace.call(
                "read " + access(address, size),
                () -> port.read(address, size),
                value -> Hex.digits(value, 2 * size.bytes()));
    }

    @Override
    public void write(long address, Size size, int value) {
        trace.run(
                "write " + Hex.digits(value, 2 * size.bytes()) + " to " + access(address, size),
                () -> port.write(address, size, value));
    }

    private static String access(long address, Size size) {
        return size.name().toLowerCase(Locale.ROOT) + " at " + Hex.address(address);
    }

    @Override
    public byte[] readBlock(long address, int length) {
        return trace.call("read " + Hex.range(address, length), () -> port.readBlock(address, length), data -> "");
    }

    @Override
    public void writeBlock(long address, byte[] data) {
        trace.run("write " + Hex.range(address, data.length), () -> port.writeBlock(address, data));
    }

    @Override
    public void writeProvenBlock(long address, byte[] data) {
        trace.run("write " + Hex.range(address, data.length), () -> port.writeProvenBlock(address, data));
    }

    @Override
    public Optional<PodFlashCommands> flashCommands() {
        return port.flashCommands();
    }

    @Override
    public void expectBgnd() {
        port.expectBgnd();
    }

    @Override
    public boolean hangsOnShortRun() {
        return port.hangsOnShortRun();
    }

    @Override
    public void go() {
        trace.run("go", port::go);
    }

    @Override
    public boolean step(Duration limit) {
        return freezing("step, within " + millis(limit), () -> port.step(limit));
    }

    @Override
    public void call(long address) {
        trace.run("call " + Hex.address(address), () -> port.call(address));
    }

    @Override
    public void resetPeripherals() {
        trace.run("RST", port::resetPeripherals);
    }

    @Override
    public void ping() {
        trace.run("NOP", port::ping);
    }
}
