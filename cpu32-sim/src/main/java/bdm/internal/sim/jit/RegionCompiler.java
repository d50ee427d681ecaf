package bdm.internal.sim.jit;

import org.jspecify.annotations.Nullable;

/** Turns the code around an instruction into a JVM class. */
public interface RegionCompiler {
    /**
     * Translates about so many instructions around a root, or returns null if the root itself cannot be translated.
     *
     * @param number the region's number, for its {@link ExitCode}s
     * @param hot whether the code is worth copying from other regions, so that it is left less often
     */
    @Nullable
    Translation compile(CodeView program, int number, CodeSite root, int limit, boolean hot);
}
