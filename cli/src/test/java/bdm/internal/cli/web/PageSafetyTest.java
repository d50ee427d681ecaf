package bdm.internal.cli.web;

import static bdm.internal.cli.web.RunningPage.at;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.cli.AllCommands;
import bdm.internal.cli.Bdm;
import bdm.internal.testkit.Tools;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of docs/web.md, "Safety". That text stays text is {@link BrowserTest}'s. */
class PageSafetyTest {
    @TempDir
    static Path folder;

    private static RunningPage page;
    private static String host;

    @BeforeAll
    static void start() throws Exception {
        page = new RunningPage(folder, "flat");
        host = "Host: " + page.address.getAuthority();
    }

    @AfterAll
    static void stop() {
        page.close();
    }

    /** Returns the head of the answer, in lower case. */
    private static String send(String request, String... headers) throws Exception {
        try (Socket socket = new Socket(page.address.getHost(), page.address.getPort())) {
            socket.setSoTimeout(RunningPage.PATIENCE_SECONDS * 1000);
            String lines = request + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n";
            socket.getOutputStream().write(lines.getBytes(StandardCharsets.UTF_8));
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .collect(Collectors.joining("\n"))
                    .toLowerCase(Locale.ROOT);
        }
    }

    private static String encoded(Object text) {
        return URLEncoder.encode(text.toString(), StandardCharsets.UTF_8);
    }

    @Test
    void listensOnLoopbackOnly() throws Exception {
        assertThat(page.err())
                .startsWith("listening on 127.0.0.1:" + page.address.getPort() + "\nopen http://127.0.0.1:");
        assertThat(new Bdm().run("ui", "--bind", "0.0.0.0").exits(2).err()).contains("--bind");
        Path sockets = Path.of("/proc/net/tcp");
        Assumptions.assumeTrue(Files.exists(sockets), "only Linux lists its sockets there");
        Path sockets6 = Path.of("/proc/net/tcp6");
        String all = Files.readString(sockets) + (Files.exists(sockets6) ? Files.readString(sockets6) : "");
        String port = String.format(":%04X ", page.address.getPort());
        assertThat(all.lines().filter(line -> line.matches(".*" + port + "0+:0000 0A .*")))
                .singleElement()
                .asString()
                .contains("0100007F" + port);
    }

    @Test
    void aBadPortOrBoardIsTheUsersMistake() {
        assertThat(new Bdm()
                        .run("ui", "--no-browser", "--port", page.address.getPort())
                        .exits(2)
                        .err())
                .contains("cannot listen on");
        assertThat(new Bdm().run("ui", "--no-browser", "--port", 65536).exits(2).err())
                .contains("0 to 65535");
        assertThat(new Bdm()
                        .run("ui", "--no-browser", "--board", "trionic9")
                        .exits(2)
                        .err())
                .contains("trionic9");
    }

    @Test
    void allButStaticFilesNeedsTheToken() throws Exception {
        String token = page.address.getQuery();
        assertThat(token).matches("token=[0-9a-f]{48}");
        for (String request : List.of(
                "GET /api/events",
                "GET /api/download",
                "GET /api/memory",
                "POST /api/search",
                "POST /api/write",
                "POST /")) {
            for (String query :
                    List.of("", "?token=", "?" + token.substring(0, token.length() - 1), "?" + token + "0")) {
                assertThat(send(request + query, host)).as(request + query).startsWith("http/1.1 403");
            }
        }
        assertThat(send("GET /api/events?" + token, host)).startsWith("http/1.1 200");
        assertThat(send("GET /main.js", host)).startsWith("http/1.1 200");
        assertThat(send("GET /api/disconnect?" + token, host)).startsWith("http/1.1 404");
        try (RunningPage other = new RunningPage(folder, "flat")) {
            assertThat(other.address.getQuery()).isNotEqualTo(token);
        }
    }

    @Test
    void aForeignHostOrOriginIsRefusedEvenWithTheToken() throws Exception {
        String own = page.address.getAuthority();
        for (String request : List.of(
                "GET /", "GET /api/events?" + page.address.getQuery(), "POST /api/search?" + page.address.getQuery())) {
            for (String foreign : List.of(
                    "site.example:" + page.address.getPort(), own + ".site.example", "127.0.0.1:1", "127.0.0.1")) {
                assertThat(send(request, "Host: " + foreign)).startsWith("http/1.1 403");
                assertThat(send(request, host, "Origin: http://" + foreign)).startsWith("http/1.1 403");
            }
            // Later updates of Java refuse a request with no Host before the page sees it.
            assertThat(send(request, "Accept: */*")).containsPattern("^http/1.1 40[03]");
            assertThat(send(request, host, "Origin: null")).startsWith("http/1.1 403");
        }
        assertThat(send("GET /", host, "Origin: http://" + own)).startsWith("http/1.1 200");
        assertThat(send("OPTIONS /api/write", host)).startsWith("http/1.1 405").doesNotContain("access-control");
    }

    @Test
    void everyAnswerHasTheStrictPolicy() throws Exception {
        for (String request : List.of("GET /", "GET /none.js", "GET /api/events")) {
            assertThat(send(request, host))
                    .contains(
                            "content-security-policy: default-src 'none'; script-src 'self';",
                            "frame-ancestors 'none'",
                            "trusted-types 'none'",
                            "nosniff")
                    .doesNotContain("unsafe");
        }
    }

    @Test
    void aLargeUploadIsRefusedBeforeItIsSent() throws Exception {
        assertThat(send(
                        "POST /api/plan?name=a&" + page.address.getQuery(),
                        host,
                        "Content-Length: " + ((64 << 20) + 1)))
                .startsWith("http/1.1 413");
    }

    @Test
    void thePageCannotNameAPath() throws Exception {
        Path file = Files.writeString(folder.resolve("mine.toml"), "format = 1\nchip = \"68332\"\n");
        for (String path :
                List.of("/../cli/version.txt", "/%2e%2e/page/main.js", "/../page/main.js", file.toString())) {
            assertThat(send("GET " + path, host)).startsWith("http/1.1 404");
        }
        assertThat(page.get("download?id=" + encoded(file)).statusCode()).isEqualTo(400);
        assertThat(page.post("connect?pod=sim&board=" + encoded(file)).body()).contains("not one of the boards");
        assertThat(page.post("connect?board=flat&pod=" + encoded("ardubdm:" + file))
                        .body())
                .contains("not one of the pods");

        JsonObject state = page.run("connect?pod=sim&board=flat");
        assertThat(page.post("restore?id=" + encoded(file)).body()).contains("no such backup");
        Path made = folder.resolve("made.bin");
        for (String line : List.of(
                "dump 0 4 -o " + made,
                "load " + file,
                "exec halt",
                "script " + file,
                "list",
                "snapshot -o " + made,
                "ui",
                "")) {
            assertThat(page.post("command?line=" + encoded(line)).body())
                    .as(line)
                    .contains("the page has no command");
        }
        for (String line : List.of("print 1; dump 0 4 -o " + made, "regs --trace " + made, "md @" + file)) {
            assertThat(at(page.run("command?line=" + encoded(line)), "console"))
                    .contains(line + "\nerror: ")
                    .doesNotContain("68332");
        }
        assertThat(made).doesNotExist();
        for (JsonElement name : state.getAsJsonObject("choices").getAsJsonArray("commands")) {
            assertThat(AllCommands.list().parser(name.getAsString()).spec().args())
                    .as(name.getAsString())
                    .noneMatch(argument -> argument.paramLabel().matches(".*(FILE|PATH|DIR).*"));
        }
    }

    @Test
    void anUploadedProgramCannotShowTheFilesThatItNames() throws Exception {
        Path source =
                Files.writeString(folder.resolve("private.c"), "int main(void) { return 0; /* not for the page */ }\n");
        byte[] program = Files.readAllBytes(Tools.buildProgram(folder.resolve("a.elf"), "-g", source));
        try (RunningPage loaded = new RunningPage(
                folder, "flat", "--sim-image", folder.resolve("a.elf").toString())) {
            loaded.run("connect?pod=sim&board=flat");
            loaded.run("symbols?name=a.elf", program);
            for (String line : List.of("set pc _start", "break main", "continue", "frame")) {
                loaded.run("command?line=" + encoded(line));
            }
            assertThat(at(loaded.settled(), "cpu.stack.0")).contains("main", "private.c:1");
            assertThat(loaded.settled().toString()).doesNotContain("not for the page");
        }
    }
}
