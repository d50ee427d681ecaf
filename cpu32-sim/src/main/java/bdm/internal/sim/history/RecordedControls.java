package bdm.internal.sim.history;

import bdm.internal.protocol.Register;
import bdm.internal.simulation.BusPeripheral;
import bdm.internal.simulation.ExecutionHistory;
import bdm.internal.simulation.InputChange;
import bdm.internal.simulation.Simulation;
import bdm.internal.simulation.SpiPeripheral;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends the simulator's controls through the recorder. Those that only look go straight to the board. */
final class RecordedControls implements Simulation {
    private final Simulation controls;
    private final Recorder recorder;
    private final OutsideWorld outside;

    RecordedControls(Simulation controls, Recorder recorder, OutsideWorld outside) {
        this.controls = controls;
        this.recorder = recorder;
        this.outside = outside;
    }

    /** For a control that changes where the CPU stops or what the host has been told, and not what the program does. */
    private void serveDebugger(Runnable control) {
        recorder.pass(asCall(control), 0);
    }

    /** For an input, which is replayed. */
    private void changeCourse(Runnable control) {
        recorder.change(asCall(control));
    }

    /** For a control that is given a listener or a device. It starts a new history. */
    private void connect(Runnable control) {
        recorder.unrepeatable(asCall(control));
    }

    private static Supplier<Boolean> asCall(Runnable control) {
        return () -> {
            control.run();
            return true;
        };
    }

    @Override
    public Optional<ExecutionHistory> history() {
        return Optional.of(recorder);
    }

    @Override
    public void addBreakpoint(long address) {
        serveDebugger(() -> controls.addBreakpoint(address));
    }

    @Override
    public void removeBreakpoint(long address) {
        serveDebugger(() -> controls.removeBreakpoint(address));
    }

    @Override
    public void stopAtHandlers(@Nullable LongPredicate test) {
        serveDebugger(() -> controls.stopAtHandlers(test));
    }

    @Override
    public void addWatchpoint(Watchpoint watchpoint) {
        serveDebugger(() -> controls.addWatchpoint(watchpoint));
    }

    @Override
    public void removeWatchpoint(Watchpoint watchpoint) {
        serveDebugger(() -> controls.removeWatchpoint(watchpoint));
    }

    @Override
    public void overlookStandIns(boolean overlook) {
        serveDebugger(() -> controls.overlookStandIns(overlook));
    }

    @Override
    public Optional<UnaskedReset> takeUnaskedReset() {
        return recorder.pass(controls::takeUnaskedReset, 0);
    }

    @Override
    public void enterBdmAtHostTraps() {
        changeCourse(controls::enterBdmAtHostTraps);
    }

    @Override
    public void forgetBranches() {
        changeCourse(controls::forgetBranches);
    }

    @Override
    public void drainSerial() {
        changeCourse(controls::drainSerial);
    }

    @Override
    public void changeInput(InputChange change) {
        changeCourse(() -> controls.changeInput(change));
    }

    /** An observer is called too often to stand behind a gate, and a replay does without it. */
    @Override
    public void observe(@Nullable Observer observer) {
        connect(() -> controls.observe(observer));
    }

    @Override
    public void connectSerial(SerialLine line) {
        connect(() -> controls.connectSerial(outside.behind(line)));
    }

    @Override
    public void warnTo(Consumer<String> warnings) {
        connect(() -> controls.warnTo(outside.behindWarnings(warnings)));
    }

    @Override
    public void attach(long address, long size, BusPeripheral device) {
        connect(() -> controls.attach(address, size, outside.behind(device)));
    }

    @Override
    public void attach(String selectPin, SpiPeripheral device) {
        connect(() -> controls.attach(selectPin, outside.behind(device)));
    }

    @Override
    public void watchPin(String name, ValueListener listener) {
        connect(() -> controls.watchPin(name, outside.behind(listener)));
    }

    @Override
    public void watchAnalog(String channel, ValueListener listener) {
        connect(() -> controls.watchAnalog(channel, outside.behind(listener)));
    }

    @Override
    public Optional<Trigger> trigger() {
        return controls.trigger();
    }

    @Override
    public List<Branch> lastBranches() {
        return controls.lastBranches();
    }

    @Override
    public int peekWord(long address) {
        return controls.peekWord(address);
    }

    @Override
    public int peekRegister(Register register) {
        return controls.peekRegister(register);
    }

    @Override
    public Map<Register, Integer> registersAtLastReset() {
        return controls.registersAtLastReset();
    }

    @Override
    public long instructions() {
        return controls.instructions();
    }

    @Override
    public long clocks() {
        return controls.clocks();
    }

    @Override
    public Duration time() {
        return controls.time();
    }

    @Override
    public Duration eventTime() {
        return controls.eventTime();
    }

    @Override
    public long violationCount() {
        return controls.violationCount();
    }

    @Override
    public List<String> violations() {
        return controls.violations();
    }

    @Override
    public long unmodelledCount() {
        return controls.unmodelledCount();
    }

    @Override
    public List<String> polledRegisters() {
        return controls.polledRegisters();
    }

    @Override
    public PinState pin(String name) {
        return controls.pin(name);
    }

    @Override
    public AnalogState analog(String channel) {
        return controls.analog(channel);
    }

    @Override
    public List<String> pinNames() {
        return controls.pinNames();
    }

    @Override
    public List<String> analogNames() {
        return controls.analogNames();
    }
}
