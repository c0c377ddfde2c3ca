package dev.extrafun.spring.web;

import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** One node for a class of tests, and a fresh key for each of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class NodeFixture {

    Node node;
    String key;

    abstract Node start();

    @BeforeAll
    final void startNode() {
        node = start();
    }

    @BeforeEach
    final void newKey() {
        key = UUID.randomUUID().toString();
    }

    @AfterAll
    final void closeNode() {
        if (node != null) {
            node.close();
        }
    }

    /** A request with this test's key. */
    final Call post(String path) {
        return node.post(path).key(key);
    }

    /** A text that no other run of a handler returns. */
    static String unique() {
        return UUID.randomUUID().toString();
    }
}
