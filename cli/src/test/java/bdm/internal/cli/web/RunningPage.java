package bdm.internal.cli.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockStatic;

import bdm.internal.cli.Cli;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.session.Cancellation;
import bdm.internal.transport.Pods;
import bdm.internal.transport.model.DeviceModel;
import bdm.internal.transport.model.ModelDevices;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mockito.MockedStatic;

/** {@code bdm ui} in this process, on the simulator or a pod's model. */
final class RunningPage implements AutoCloseable {
    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final int PATIENCE_SECONDS = 120;

    final URI address;
    private final Cancellation cancellation = new Cancellation();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final CompletableFuture<String> opened = new CompletableFuture<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

    /** The options may begin with a board. Otherwise it is a Trionic 7 whose flash is the file {@code chip}. */
    RunningPage(Path folder, String... options) throws Exception {
        this(folder, "sim", List.of(), options);
    }

    /** These devices take the place of this machine's, if there are any. */
    RunningPage(Path folder, String pod, List<DeviceModel> devices, String... options) throws Exception {
        List<String> words = new ArrayList<>(List.of("--pod", pod, "--stats", "ui", "--no-browser", "--board"));
        if (options.length == 0 || options[0].startsWith("--")) {
            words.addAll(
                    List.of("trionic7", "--sim-flash", folder.resolve("chip").toString()));
        }
        words.addAll(List.of(options));
        Console console = new Console(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                new Terminal(),
                Map.of("XDG_STATE_HOME", folder.resolve("state").toString()),
                false);
        new Thread(() -> {
                    status.complete(
                            devices.isEmpty() ? Cli.run(words, console, cancellation) : runOn(devices, words, console));
                    opened.completeExceptionally(new AssertionError(err()));
                })
                .start();
        address = URI.create(opened.get(PATIENCE_SECONDS, TimeUnit.SECONDS));
    }

    private int runOn(List<DeviceModel> devices, List<String> words, Console console) {
        Pods pods = new Pods(new ModelDevices(devices));
        try (MockedStatic<Pods> machine = mockStatic(Pods.class)) {
            machine.when(Pods::onThisMachine).thenReturn(pods);
            return Cli.run(words, console, cancellation);
        }
    }

    /** Holds the next write up between its backup and its first erase, until the result is completed. */
    CompletableFuture<Void> holdNextWrite() {
        gate = new CompletableFuture<>();
        return gate;
    }

    String err() {
        return err.toString(StandardCharsets.UTF_8);
    }

    /** Takes an action with its query, such as {@code write?plan=3}. */
    URI api(String action) {
        return address.resolve("/api/" + action + (action.contains("?") ? "&" : "?") + address.getQuery());
    }

    HttpResponse<byte[]> get(String action) throws Exception {
        return HTTP.send(HttpRequest.newBuilder(api(action)).build(), HttpResponse.BodyHandlers.ofByteArray());
    }

    HttpResponse<String> post(String action, byte... body) throws Exception {
        return HTTP.send(
                HttpRequest.newBuilder(api(action))
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Runs a job to its end, and returns the state. */
    JsonObject run(String action, byte... body) throws Exception {
        assertThat(post(action, body).body()).isEqualTo("accepted");
        return settled();
    }

    JsonObject connect() throws Exception {
        return run("connect?pod=sim&board=trionic7");
    }

    /** Returns the state once no job is running. */
    JsonObject settled() throws Exception {
        JsonObject state = new JsonObject();
        try (Stream<String> lines = HTTP.send(
                        HttpRequest.newBuilder(api("events")).build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            return lines.filter(line -> line.startsWith("data: "))
                    .map(line -> {
                        state.asMap()
                                .putAll(JsonParser.parseString(line.substring(6))
                                        .getAsJsonObject()
                                        .asMap());
                        return state;
                    })
                    .filter(now -> !at(now, "job.status").equals("RUNNING"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** Follows a path such as {@code kept.0.id}, and returns "null" where it ends early. */
    static String at(JsonElement state, String path) {
        JsonElement value = state;
        for (String name : path.split("\\.", -1)) {
            if (!value.isJsonNull()) {
                value = value.isJsonArray()
                        ? value.getAsJsonArray().get(Integer.parseInt(name))
                        : value.getAsJsonObject().get(name);
            }
        }
        return value.isJsonPrimitive() ? value.getAsString() : value.toString();
    }

    /** Stops the program as Ctrl-C does. */
    @Override
    public void close() {
        gate.complete(null);
        cancellation.terminate();
        assertThat(status.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join())
                .as(err())
                .isZero();
    }

    private final class Terminal extends OutputStream {
        @Override
        public void write(int next) throws IOException {
            write(new byte[] {(byte) next});
        }

        @Override
        public void write(byte[] bytes, int start, int length) {
            err.write(bytes, start, length);
            String line = new String(bytes, start, length, StandardCharsets.UTF_8).strip();
            if (line.startsWith("open ")) {
                opened.complete(line.substring(5));
            } else if (line.startsWith("backup: ")) {
                gate.join();
            }
        }
    }
}
