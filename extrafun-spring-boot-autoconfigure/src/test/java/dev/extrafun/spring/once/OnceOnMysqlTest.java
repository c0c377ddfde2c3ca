package dev.extrafun.spring.once;

import static dev.extrafun.spring.once.Shop.Access.JDBC;
import static dev.extrafun.spring.once.Shop.Access.JPA;
import static dev.extrafun.spring.once.Shop.Proxies.CLASS;
import static dev.extrafun.spring.once.Shop.Proxies.INTERFACE;

import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

@Tag("server")
class OnceOnMysqlTest {

    @Nested
    class WithJdbc extends OnceTransactionsTest.Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(TestServers.mysql().newDatabase().url(), JDBC, CLASS, "jdbc", directory);
        }
    }

    @Nested
    class WithJpa extends OnceTransactionsTest.Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(TestServers.mysql().newDatabase().url(), JPA, INTERFACE, "jdbc", directory);
        }
    }
}
