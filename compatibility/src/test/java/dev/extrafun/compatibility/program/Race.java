package dev.extrafun.compatibility.program;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Calls keys that another node calls at the same time. Each result names the node whose body gave it. */
@Component
public class Race {

    /** How many keys each {@link Variant} races for. */
    public static final int KEYS = 50;

    private final String node;
    private final OnceRunner once;
    private final TransactionTemplate transactions;
    private final Queue<String> runs = new ConcurrentLinkedQueue<>();

    private CompletableFuture<Void> mayFinish = new CompletableFuture<>();
    private Future<String> callUnderWay;

    Race(@Value("${node.name}") String node, OnceRunner once, TransactionTemplate transactions) {
        this.node = node;
        this.once = once;
        this.transactions = transactions;
    }

    /** Returns the answer for each key. The variants go through their keys side by side. */
    List<String> callEveryKey() throws Exception {
        List<Future<List<String>>> racers = new ArrayList<>();
        for (Variant variant : Variant.values()) {
            racers.add(inBackground(() -> callEveryKey(variant)));
        }
        List<String> answers = new ArrayList<>();
        for (Future<List<String>> racer : racers) {
            answers.addAll(racer.get(1, MINUTES));
        }
        return answers;
    }

    private List<String> callEveryKey(Variant variant) {
        List<String> answers = new ArrayList<>();
        for (int key = 0; key < KEYS; key++) {
            String result = variant + " " + key + " by " + node;
            answers.add(callOnce(variant, key, () -> {
                runs.add(result);
                return result;
            }));
        }
        return answers;
    }

    /** The results of the bodies that ran here in the race. */
    List<String> runs() {
        return List.copyOf(runs);
    }

    /** Begins a call whose body goes on until {@link #finish}. */
    String hold(Variant variant, String key) throws InterruptedException {
        CountDownLatch running = new CountDownLatch(1);
        CompletableFuture<Void> release = new CompletableFuture<Void>().orTimeout(2, MINUTES);
        mayFinish = release;
        callUnderWay = inBackground(() -> callOnce(variant, key, () -> {
            running.countDown();
            release.join();
            return node;
        }));
        return running.await(1, MINUTES) ? "holding" : "the body did not start";
    }

    /** Begins a call, and returns when it has ended or found its key held. */
    String call(Variant variant, String key) throws InterruptedException {
        long waitsBefore = operation(variant).counts().waits();
        callUnderWay = inBackground(() -> callOnce(variant, key, () -> node));
        // A wait inside the database may be counted only when it is over, so a call that stays away counts as waiting.
        long deadline = System.nanoTime() + SECONDS.toNanos(1);
        while (!callUnderWay.isDone()
                && operation(variant).counts().waits() == waitsBefore
                && System.nanoTime() - deadline < 0) {
            MILLISECONDS.sleep(10);
        }
        return callUnderWay.isDone() ? "did not wait" : "waiting";
    }

    /** Returns the answer of the call that {@link #hold} or {@link #call} began. */
    String finish() throws Exception {
        mayFinish.complete(null);
        return callUnderWay.get(1, MINUTES);
    }

    private String callOnce(Variant variant, Object key, Supplier<String> body) {
        return variant.call(transactions, () -> operation(variant).call(key, "one request", body::get));
    }

    private OnceOperation<String> operation(Variant variant) {
        return variant.operation(once, "race", String.class);
    }

    private static <T> Future<T> inBackground(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }
}
