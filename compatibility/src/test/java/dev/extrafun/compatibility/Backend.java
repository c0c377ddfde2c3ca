package dev.extrafun.compatibility;

import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A store that a released node and a new one share. */
enum Backend {
    FILES,
    /** What an application on Boot 3.5 writes. */
    FILES_WITH_JACKSON_2,
    POSTGRESQL,
    MARIADB,
    REDIS;

    /** All of them, or those named as in {@code -Dextrafun.test.stores=FILES,REDIS}. */
    static List<Backend> chosen() {
        String names = System.getProperty("extrafun.test.stores");
        return names == null
                ? List.of(values())
                : Stream.of(names.split(",", -1)).map(Backend::valueOf).toList();
    }

    /** The settings that give nodes one new, empty store. Those without a database have H2 for their transactions. */
    List<String> emptyStore() throws IOException {
        return switch (this) {
            case FILES, FILES_WITH_JACKSON_2 ->
                List.of(
                        "--extrafun.store.type=file",
                        "--extrafun.store.file.directory=" + Files.createTempDirectory(Path.of("target"), "store"));
            case POSTGRESQL -> newDatabase(TestServers.postgres());
            case MARIADB -> newDatabase(TestServers.mariadb());
            case REDIS -> newNamespace(TestServers.redis());
        };
    }

    boolean usesJar(Path jar) {
        return this != FILES_WITH_JACKSON_2
                || !jar.toString().replace('\\', '/').contains("/tools/jackson/");
    }

    private static List<String> newDatabase(SqlServer server) {
        return List.of(
                "--extrafun.store.type=jdbc",
                "--spring.datasource.url=" + server.newDatabase().url());
    }

    private static List<String> newNamespace(InetSocketAddress redis) {
        return List.of(
                "--extrafun.store.type=redis",
                "--extrafun.store.namespace=Order desk " + UUID.randomUUID(),
                "--spring.data.redis.host=" + redis.getHostString(),
                "--spring.data.redis.port=" + redis.getPort());
    }
}
