package bdm.internal.protocol;

/** Which operating system the program runs on. */
public final class HostSystem {
    public static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");
    public static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");

    private HostSystem() {}
}
