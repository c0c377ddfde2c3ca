package dev.extrafun.once;

import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurableOnEveryStoreTest {

    @Nested
    class InMemory extends DurableOperationContract {

        private final Store store = new MemoryStore();

        @Override
        Store store() {
            return store;
        }
    }

    @Nested
    class OnFiles extends DurableOperationContract {

        @TempDir
        Path directory;

        @Override
        Store store() {
            return Backend.open(directory.toString()).store();
        }
    }

    @Nested
    class OnH2 extends DurableOperationContract {

        private static final Backend H2 = Backend.open("jdbc:h2:mem:durable;DB_CLOSE_DELAY=-1");

        @Override
        Store store() {
            return H2.store();
        }

        @AfterAll
        static void disconnect() throws Exception {
            H2.close();
        }
    }

    @Nested
    class OnPostgres extends ServerOperationContract {

        @Override
        InetSocketAddress server() {
            return TestServers.postgres().address();
        }

        @Override
        String locationAt(InetSocketAddress address) {
            return urlAt(TestServers.postgres(), address);
        }
    }

    @Nested
    class OnMariadb extends ServerOperationContract {

        @Override
        InetSocketAddress server() {
            return TestServers.mariadb().address();
        }

        @Override
        String locationAt(InetSocketAddress address) {
            return urlAt(TestServers.mariadb(), address);
        }

        @Test
        void aResultPastThePacketLimit() {
            assertARefusedResultNamesTheLimitAndDoesNotRunAgain(17 << 20, "max_allowed_packet");
        }
    }

    @Nested
    class OnMysql extends ServerOperationContract {

        @Override
        InetSocketAddress server() {
            return TestServers.mysql().address();
        }

        @Override
        String locationAt(InetSocketAddress address) {
            return urlAt(TestServers.mysql(), address);
        }

        /**
         * It has neither RETURNING nor blocks of statements: a read, a turn, a second read, the write and the turn's end. A
         * take-over first locks its row, and an insert shortens and restores the lock timeout.
         */
        @Override
        int roundTripsOfAClaim(boolean takesOver) {
            return takesOver ? 6 : 7;
        }

        @Test
        void aResultPastThePacketLimit() {
            // Within max-value-size, but not together with its statement.
            assertARefusedResultNamesTheLimitAndDoesNotRunAgain((64 << 20) - 100, "max_allowed_packet");
        }
    }

    @Nested
    class OnRedis extends ServerOperationContract {

        @Override
        InetSocketAddress server() {
            return TestServers.redis();
        }

        @Override
        String locationAt(InetSocketAddress address) {
            return Backend.redisAt(address);
        }

        @Test
        void aResultPastTheBulkLimit() {
            try (LettuceScripts admin = new LettuceScripts(server())) {
                admin.commands().configSet("proto-max-bulk-len", "2000000");
                try {
                    assertARefusedResultNamesTheLimitAndDoesNotRunAgain(2_000_000, "proto-max-bulk-len");
                } finally {
                    admin.commands().configSet("proto-max-bulk-len", "512mb");
                }
            }
        }
    }

    private static String urlAt(SqlServer server, InetSocketAddress address) {
        return new SqlServer(server.protocol(), address, server.database(), server.user(), server.password()).url();
    }
}
