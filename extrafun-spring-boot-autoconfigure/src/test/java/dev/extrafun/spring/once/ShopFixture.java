package dev.extrafun.spring.once;

import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One shop for a class of tests, and a fresh key for each of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ShopFixture {

    final AtomicInteger runs = new AtomicInteger();
    Shop shop;
    Till till;
    String id;

    abstract Shop open(Path directory);

    @BeforeAll
    final void openShop(@TempDir Path directory) {
        shop = open(directory);
        till = shop.till;
    }

    @BeforeEach
    final void newKey() {
        id = UUID.randomUUID().toString();
        runs.set(0);
        shop.door.set(true);
    }

    @AfterAll
    final void closeShop() {
        if (shop != null) {
            shop.close();
        }
    }

    final String work() {
        return "run " + runs.incrementAndGet();
    }

    final String book() {
        shop.book(id);
        return work();
    }

    final String pay() {
        return till.pay(id, 10, this::book);
    }
}
