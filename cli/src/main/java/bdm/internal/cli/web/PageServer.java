package bdm.internal.cli.web;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.CommandList;
import bdm.internal.cli.kit.command.Services;
import bdm.internal.cli.kit.connection.Statistics;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.option.GlobalOptions;
import bdm.internal.cli.web.http.RequestGuard;
import bdm.internal.cli.web.job.ConnectJobs;
import bdm.internal.cli.web.job.InspectJobs;
import bdm.internal.cli.web.job.LaunchChoices;
import bdm.internal.cli.web.job.PageTarget;
import bdm.internal.cli.web.job.TargetThread;
import bdm.internal.session.Cancellation;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Listens for the page, and lends the calling thread to the target until the program is stopped. */
public final class PageServer {
    private static final String LOOPBACK = "127.0.0.1";

    private final Services parts;
    private final TargetAccess outer;
    private final Output output;

    PageServer(
            CommandList commands,
            GlobalOptions options,
            Console console,
            Output output,
            Cancellation cancellation,
            Statistics statistics,
            TargetAccess outer) {
        this.outer = outer;
        this.output = output;
        parts = new Services(
                commands,
                console,
                output,
                cancellation,
                statistics,
                new LaunchChoices(options, outer.namedPod(), outer.namedBoard()));
    }

    /** {@code ready} hears the page's address. */
    void serve(int port, Consumer<String> ready) {
        parts.get(ConnectJobs.class).offerChoices();
        PageRoutes routes = parts.get(PageRoutes.class);
        HttpServer server = bind(port);
        ExecutorService requests = Executors.newCachedThreadPool(request -> {
            Thread thread = new Thread(request, "page request");
            thread.setDaemon(true);
            return thread;
        });
        int bound = server.getAddress().getPort();
        RequestGuard guard = new RequestGuard(bound, routes::answer);
        server.createContext("/", guard);
        server.setExecutor(requests);
        server.start();
        try {
            // A script that ran this may hold the pod that the page will open.
            outer.disconnect();
            output.note("listening on " + LOOPBACK + ":" + bound);
            ready.accept("http://" + LOOPBACK + ":" + bound + "/?token=" + guard.token());
            parts.get(TargetThread.class).serve(parts.get(InspectJobs.class)::tend);
        } finally {
            server.stop(0);
            requests.shutdownNow();
            parts.get(PageTarget.class).close();
        }
    }

    private static HttpServer bind(int port) {
        // Nagle's algorithm would hold each small answer back for 40 ms.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            return HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException e) {
            throw new InputException("cannot listen on " + LOOPBACK + ":" + port + ": " + e.getMessage(), e);
        }
    }
}
