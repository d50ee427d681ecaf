package bdm.internal.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;

import bdm.internal.cli.Bdm;
import bdm.internal.cli.Cli;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.session.Cancellation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Takes the lines that a reader would type. To save a JVM for each, bdm runs in this process, so the files that a line
 * names get the working folder put before them. A server gets a free port in place of the page's.
 */
final class ReadersTerminal {
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
    private static final Pattern FILE = Pattern.compile("[\\w./-]+\\.(bin|elf|flash|s19|toml|txt)\\b");
    private static final Pattern LISTENING = Pattern.compile("listening on 127.0.0.1:(\\d+)\\R");
    private static final String PAGES_PORT = "5555";

    record Outcome(int status, String output) {}

    private final Path home;
    private final Cancellation stopServer = new Cancellation();
    private Path folder;
    private String port = PAGES_PORT;
    private FutureTask<Integer> server;

    ReadersTerminal(Path home) throws IOException {
        this.home = home;
        folder = home;
        String java = Bdm.command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Path launcher = Files.createDirectory(home.resolve("bin")).resolve("bdm");
        Files.writeString(launcher, "#!/bin/sh\nexec " + java + " \"$@\"\n")
                .toFile()
                .setExecutable(true);
    }

    Path file(String name) {
        return folder.resolve(name).normalize();
    }

    Outcome type(String line) throws IOException, InterruptedException {
        if (line.startsWith("cd ")) {
            folder = file(line.substring("cd ".length()));
            return new Outcome(Files.isDirectory(folder) ? 0 : 1, "");
        }
        Outcome outcome = !line.startsWith("bdm ") ? shell(line) : line.contains(" serve") ? serve(line) : bdm(line);
        return new Outcome(
                outcome.status(), outcome.output().replace(folder + "/", "").replace(":" + port, ":" + PAGES_PORT));
    }

    void close() throws Exception {
        if (server != null) {
            stopServer.terminate();
            server.get();
        }
    }

    private Outcome bdm(String line) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        return new Outcome(run(line, output, new Cancellation()), output.toString(UTF_8));
    }

    private Outcome serve(String line) throws InterruptedException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        server = new FutureTask<>(() -> run(line.replace(PAGES_PORT, "0"), output, stopServer));
        new Thread(server).start();
        while (!server.isDone()) {
            Matcher listening = LISTENING.matcher(output.toString(UTF_8));
            if (listening.find()) {
                port = listening.group(1);
                return new Outcome(0, output.toString(UTF_8));
            }
            Thread.sleep(10);
        }
        return new Outcome(1, output.toString(UTF_8));
    }

    private int run(String line, ByteArrayOutputStream output, Cancellation cancellation) {
        List<String> words = WORD.matcher(line.replace(":" + PAGES_PORT, ":" + port))
                .results()
                .skip(1)
                .map(word -> word.group(1) == null ? word.group(2) : word.group(1))
                .map(word -> FILE.matcher(word)
                        .replaceAll(name ->
                                Matcher.quoteReplacement(file(name.group()).toString())))
                .toList();
        Map<String, String> environment =
                Map.of("XDG_STATE_HOME", home.resolve("state").toString());
        return Cli.run(
                words, new Console(InputStream.nullInputStream(), output, output, environment, false), cancellation);
    }

    private Outcome shell(String line) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder("sh", "-c", line).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().put("PATH", home.resolve("bin") + ":" + System.getenv("PATH"));
        builder.environment().put("XDG_STATE_HOME", home.resolve("state").toString());
        // The page shows the addresses that Debian's compiler gives.
        builder.environment().put("CROSS", "m68k-linux-gnu-");
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Outcome(process.waitFor(), output);
    }
}
