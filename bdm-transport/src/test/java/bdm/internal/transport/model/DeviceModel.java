package bdm.internal.transport.model;

import bdm.error.PodException;
import bdm.internal.protocol.DebugPort;
import bdm.internal.transport.PodSpec;
import bdm.internal.transport.Pods;
import bdm.internal.transport.io.HostClock;
import bdm.internal.transport.trace.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A pod's hardware and firmware. It is also its driver's clock, so that waiting lets the target's time pass. */
public abstract class DeviceModel implements HostClock {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

    final Header header;
    private final List<String> misuses = new ArrayList<>();
    private List<String> transcript;
    private volatile boolean unplugged;
    private boolean hung;
    private boolean open;
    private int longestRead = Integer.MAX_VALUE;
    private long roundTripNanos = 1_000_000;
    private long transfersLeft = Long.MAX_VALUE;

    DeviceModel(Header header) {
        this.header = header;
    }

    /** Opens the driver that a {@code --pod} value names, on a machine that has only this device. */
    public final DebugPort open(String spec, Trace trace) {
        return new Pods(new ModelDevices(List.of(this))).open(PodSpec.parse(spec), trace);
    }

    /** Pulls the plug after this many more transfers. */
    public final void unplugAfter(long transfers) {
        transfersLeft = transfers;
    }

    /** Makes the device take data and never answer. */
    public final void hang() {
        hung = true;
    }

    /** Hands replies over in pieces of at most this size. */
    public final void shortenReads(int bytes) {
        longestRead = bytes;
    }

    /** Sets what each wait for the device costs; 1 ms unless set. */
    public final void setRoundTrip(Duration time) {
        roundTripNanos = time.toNanos();
    }

    /** Starts a new record of the transfers, as hex after {@code >} or {@code <}, and returns it as it grows. */
    public final List<String> transcribe() {
        transcript = new ArrayList<>();
        return transcript;
    }

    /** Lists what the host has done that would harm or upset the real device. */
    public final List<String> misuses() {
        return misuses;
    }

    public final boolean isOpen() {
        return open;
    }

    public final Header header() {
        return header;
    }

    @Override
    public final long nanos() {
        return header.nanos();
    }

    @Override
    public final void sleep(Duration time) {
        pass(time.toNanos());
    }

    void pass(long nanos) {
        header.advance(nanos);
    }

    final void setOpen(boolean value) {
        open = value;
    }

    public final boolean isHung() {
        return hung;
    }

    final boolean isUnplugged() {
        return unplugged;
    }

    final int longestRead() {
        return longestRead;
    }

    final void passRoundTrip() {
        pass(roundTripNanos);
    }

    final void misuse(String what) {
        if (misuses.size() < 10) {
            misuses.add(what);
        }
    }

    /** Counts a transfer, and fails it as the real adapter would once the device is gone. */
    final void transfer() {
        unplugged |= transfersLeft-- <= 0;
        if (unplugged) {
            throw new PodException("the pod has been unplugged. Plug it in again");
        }
    }

    final byte[] record(String prefix, byte... bytes) {
        if (transcript != null && bytes.length > 0) {
            transcript.add(prefix + " " + HEX.formatHex(bytes));
        }
        return bytes;
    }
}
