package bdm.internal.cli.kit.option;

import org.jspecify.annotations.Nullable;

/** The options that hold for a whole run, wherever they stand on the command line. */
public enum GlobalOption {
    POD(
            "--pod",
            "SPEC",
            "The adapter to use: combi, bdmtoy, usb-bdm:PORT, just4trionic:PORT, ardubdm:PORT, ftdi[:SERIAL],"
                    + " pd:DEVICE or icd:DEVICE; or the simulator: sim or pins:HOST:PORT. Default: BDM_POD, else bdm.toml,"
                    + " else the one BDM pod on USB."),
    BOARD(
            "--board",
            "NAME|FILE",
            "A name that `boards` lists, a board file, or auto to detect it. Default: BDM_BOARD, else bdm.toml,"
                    + " else flat on the simulator and no set-up on a pod."),
    ATTACH("--attach", null, "Connect without a reset, to a board that bdm has started, and leave it as it was found."),
    CLOCK(
            "--clock",
            "HZ",
            "The speed of the link, such as 500K or 6M. Default: bdm.toml, else the board's safe speed."),
    DEBUG_RAM(
            "--debug-ram",
            "ADDR",
            "The address of 2K of RAM that the firmware never uses. A real board needs it for watchpoints, and"
                    + " for quick breakpoints in flash."),
    STATS("--stats", null, "At exit, print counts of frames, round trips and more on stderr."),
    JSON("--json", null, "Print each result as one line of JSON."),
    FILES("--files", "DIR", "Let the target's program use the files in this folder."),
    TRACE("--trace", "FILE", "Log all traffic with the pod, for a bug report."),
    STACK_TRACE("--stack-trace", null, "Show Java's stack trace with an error, for a bug report."),
    SIM_IMAGE("--sim-image", "FILE[@ADDR]", "Put an image into the simulated board's memory. May be repeated."),
    SIM_SNAPSHOT("--sim-snapshot", "FILE", "Start the simulator from a file that `snapshot` saved."),
    SIM_FLASH("--sim-flash", "FILE", "Keep the simulated flash in this raw file between runs."),
    SIM_CHIP("--sim-chip", "PART", "Fit another flash part that the board accepts."),
    SIM_LATENCY(
            "--sim-latency",
            "TIME",
            "Delay each request to the simulator by this much target time, as USB would. Default: 0."),
    SIM_FAULT(
            "--sim-fault",
            "KIND",
            "Rehearse a fault: unplug@N, reset@N, flip@N or slip@N in frame N, stuck-high, stuck-low, no-vpp,"
                    + " protect@ADDR, no-berr, harsh-first-reply or simcr-00cf. May be repeated."),
    SIM_SCI(
            "--sim-sci",
            "WHERE",
            "Join the simulated board's serial port to stdio (the default), file:PATH, tcp:PORT or none."),
    SIM_PROMPT(
            "--sim-prompt",
            "TEXT",
            "Send each line to that port only after the target has printed this prompt. May be repeated."),
    SIM_VCD("--sim-vcd", "FILE", "Record the simulated pins as a waveform, for GTKWave or PulseView."),
    HELP("--help", null, "Show help, for the command if there is one."),
    VERSION("--version", null, "Show the version.");

    public final String flag;
    /** What its value is called, or null if it takes none. */
    final @Nullable String label;

    final String description;

    GlobalOption(String flag, @Nullable String label, String description) {
        this.flag = flag;
        this.label = label;
        this.description = description;
    }

    boolean isRepeatable() {
        return this == SIM_IMAGE || this == SIM_FAULT || this == SIM_PROMPT;
    }

    public static @Nullable GlobalOption of(String flag) {
        for (GlobalOption option : values()) {
            if (option.flag.equals(flag)) {
                return option;
            }
        }
        return null;
    }
}
