package dev.extrafun.spring.service;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells what a node is still busy with. */
@RestController
class RestProbe {

    /** Idle workers end only after their keep-alive, so some may linger. A leak passes this soon. */
    private static final int THREADS_AT_REST = 40;

    private final DataSource dataSource;

    RestProbe(DataSource dataSource) {
        this.dataSource = dataSource;
    }

    /** Empty when the node is at rest. */
    @GetMapping("/unrest")
    List<String> unrest() throws SQLException {
        List<String> unrest = new ArrayList<>();
        HikariPoolMXBean pool = dataSource.unwrap(HikariDataSource.class).getHikariPoolMXBean();
        if (pool.getActiveConnections() + pool.getThreadsAwaitingConnection() > 0) {
            unrest.add(pool.getActiveConnections() + " connections taken, " + pool.getThreadsAwaitingConnection()
                    + " awaited");
        }
        var threads = Thread.getAllStackTraces();
        threads.remove(Thread.currentThread());
        threads.forEach((thread, frames) -> {
            if (Arrays.stream(frames).anyMatch(RestProbe::servesARequest)) {
                unrest.add(thread.getName() + " is still at " + frames[0]);
            }
        });
        long ours = threads.keySet().stream()
                .filter(thread -> thread.getName().startsWith("extrafun"))
                .count();
        if (ours > THREADS_AT_REST) {
            unrest.add(ours + " threads of extrafun");
        }
        return unrest;
    }

    private static boolean servesARequest(StackTraceElement frame) {
        return frame.getClassName().endsWith(".DispatcherServlet");
    }
}
