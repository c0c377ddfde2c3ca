package dev.extrafun.spring.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;
import static org.springframework.transaction.interceptor.TransactionAspectSupport.currentTransactionStatus;

import dev.extrafun.once.Callers.Gate;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.once.OnceRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The transaction rules that hold on every store. */
abstract class TransactionContract extends AdviceOrderContract {

    @Test
    void aResultCommitsWithItsBooking() {
        assertThat(List.of(pay(), pay())).containsOnly("run 1");

        assertThatThrownBy(() -> till.pay(id, 11, this::book)).isInstanceOf(OnceMismatchException.class);
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @Test
    void theCallersRollbackFreesTheKeyThoughTheTransactionSawItsResult() {
        shop.transaction().executeWithoutResult(status -> {
            assertThat(List.of(pay(), pay())).containsOnly("run 1");
            assertThatThrownBy(() -> till.pay(id, 11, this::book)).isInstanceOf(OnceMismatchException.class);
            status.setRollbackOnly();
        });

        assertThat(till.pay(id, 11, this::book)).isEqualTo("run 2");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMethodWhoseOwnTransactionDoesNotCommitRunsAgain(boolean durable) {
        Function<Supplier<String>, String> pay = body -> durable ? till.pay(id, 10, body) : till.payInMemory(id, body);

        assertThat(pay.apply(this::bookAndRollBack)).isEqualTo("run 1");
        assertThatThrownBy(() -> pay.apply(() -> {
                    String result = book();
                    shop.book("too long for its column".repeat(2));
                    return result;
                }))
                .isInstanceOf(DataAccessException.class);

        assertThat(List.of(pay.apply(this::book), pay.apply(this::book))).containsOnly("run 3");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStageWhoseOwnTransactionRolledBackRunsAgain(boolean durable) throws Exception {
        Function<Supplier<CompletableFuture<String>>, CompletableFuture<String>> pay =
                body -> durable ? till.staged(id, body) : till.stagedInMemory(id, body);

        assertThat(resultOf(pay.apply(() -> CompletableFuture.completedFuture(bookAndRollBack()))))
                .isEqualTo("run 1");

        assertThat(resultOf(pay.apply(() -> CompletableFuture.completedFuture(book()))))
                .isEqualTo("run 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void inMemoryAKeyStaysHeldWhileTheStageOfARolledBackMethodIsPending(boolean vetoed) throws Exception {
        CompletableFuture<String> stage = new CompletableFuture<>();
        if (vetoed) {
            assertThatThrownBy(() -> till.stagedInMemory(id, () -> {
                        vetoTheCommit();
                        return stage;
                    }))
                    .isInstanceOf(ArithmeticException.class);
        } else {
            assertThat(till.stagedInMemory(id, () -> {
                        bookAndRollBack();
                        return stage;
                    }))
                    .isSameAs(stage);
        }
        CompletableFuture<String> meanwhile =
                till.stagedInMemory(id, () -> CompletableFuture.completedFuture("beside"));
        assertThat(meanwhile).isNotDone();

        stage.complete("rolled back");
        assertThatThrownBy(() -> resultOf(meanwhile)).hasMessageContaining("Try again");
        assertThat(resultOf(till.stagedInMemory(id, () -> CompletableFuture.completedFuture("again"))))
                .isEqualTo("again");
    }

    @Test
    void aStageThatOutlivesItsTransactionCountsWhenItCompletes() throws Exception {
        CompletableFuture<String> stage = new CompletableFuture<>();
        CompletableFuture<String> first = till.staged(id, () -> stage);
        CompletableFuture<String> meanwhile = till.staged(id, CompletableFuture::new);

        stage.complete("late");

        assertThat(List.of(resultOf(first), resultOf(meanwhile))).containsOnly("late");
        assertThat(resultOf(till.staged(id, CompletableFuture::new))).isEqualTo("late");
    }

    @Test
    void aFailureThatTheCallerCatchesFreesTheKeyWithinTheTransaction() {
        shop.transaction().executeWithoutResult(status -> {
            assertThatThrownBy(() -> till.plain(id, () -> {
                        throw new IllegalStateException(work());
                    }))
                    .hasMessage("run 1");
            assertThat(till.plain(id, this::book)).isEqualTo("run 2");
        });

        assertThat(till.plain(id, this::work)).isEqualTo("run 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void waitersKeepTheirOwnWritesWhateverBecomesOfTheHolder(boolean commits) throws Exception {
        String own = UUID.randomUUID().toString();
        long waits = waits();
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> shop.transaction().execute(status -> {
            String result = gate.holdThenReturn(pay());
            if (!commits) {
                status.setRollbackOnly();
            }
            return result;
        }));
        Future<List<String>> waiters = start(() -> race(
                3,
                i -> () -> shop.transaction().execute(status -> {
                    shop.book(own);
                    return pay();
                })));
        until(() -> waits() == waits + 3);

        gate.open();

        assertThat(resultOf(holder)).isEqualTo("run 1");
        assertThat(resultOf(waiters)).containsOnly(commits ? "run 1" : "run 2");
        assertThat(List.of(shop.bookings(id), shop.bookings(own))).containsExactly(1, 3);
    }

    @Test
    void moreCallersThanConnectionsDoNotDeadlock() throws Exception {
        List<String> results = race(8 * Shop.POOL_SIZE, i -> () -> till.pay(id + i % 4, 10, this::book));

        assertThat(Set.copyOf(results)).hasSize(4);
        assertThat(shop.bookings(id)).isEqualTo(4);
    }

    @Test
    void aCallerWithAnOlderSnapshotGetsTheReplay() {
        shop.transaction().executeWithoutResult(status -> {
            assertThat(shop.bookings(id)).isZero();
            shop.transaction(PROPAGATION_REQUIRES_NEW).execute(inner -> pay());

            assertThat(pay()).isEqualTo("run 1");
        });
    }

    @Test
    void anInnerTransactionThatWouldWaitForItsOuterOneThrows() {
        shop.transaction().executeWithoutResult(status -> {
            pay();

            assertThatThrownBy(() -> shop.transaction(PROPAGATION_REQUIRES_NEW).execute(inner -> pay()))
                    .hasMessageContaining("this thread already holds");
        });

        assertThat(pay()).isEqualTo("run 1");
    }

    @Test
    void aFinishedTransactionCountsAsNone() {
        List<String> seen = new ArrayList<>();

        shop.transaction().executeWithoutResult(status -> {
            shop.context.publishEvent(new Shop.Afterwards(() -> seen.add(till.plain(id, this::work))));
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    seen.add(till.plain(id + "callback", TransactionContract.this::work));
                }
            });
        });

        assertThat(seen).containsExactly("run 1", "run 2");
        assertThat(List.of(till.plain(id + "callback", this::work), till.plain(id, this::work)))
                .isEqualTo(seen);
    }

    @ParameterizedTest
    @EnumSource(names = {"COMMIT", "ROLLBACK", "VETO"})
    void aFinishedTransactionCountsAsNoneThoughAMethodAsksToTakePartInIt(Ending ending) {
        List<String> seen = new ArrayList<>();

        ending.of(
                shop.transaction(),
                () -> shop.transaction().executeWithoutResult(finished -> {
                    seen.add(till.pay(id, 10, this::work));
                    seen.add(CompletableFuture.supplyAsync(() -> till.pay(id, 10, this::work))
                            .orTimeout(5, TimeUnit.SECONDS)
                            .join());
                }));

        assertThat(seen).containsExactly("run 1", "run 1");
    }

    @Test
    void inMemoryAFinishedTransactionIsNotTakenForARollback() {
        shop.transaction().executeWithoutResult(status -> afterCompletion(() -> till.payInMemory(id, this::work)));

        assertThat(till.payInMemory(id, () -> "again")).isEqualTo("run 1");
    }

    @Test
    void aNewTransactionAfterTheCommitIsFollowed() {
        shop.transaction()
                .executeWithoutResult(status -> afterCompletion(
                        () -> shop.transaction(PROPAGATION_REQUIRES_NEW).executeWithoutResult(inner -> {
                            pay();
                            inner.setRollbackOnly();
                        })));

        assertThat(pay()).isEqualTo("run 2");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCallbackThatFailsAfterTheCommitDoesNotRepeatTheWork(boolean durable) {
        Function<Supplier<String>, String> pay = body -> durable ? till.pay(id, 10, body) : till.payInMemory(id, body);

        assertThatThrownBy(() -> pay.apply(() -> {
                    failAfterCommit();
                    return book();
                }))
                .isInstanceOf(ArithmeticException.class);

        assertThat(pay.apply(this::book)).isEqualTo("run 1");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @Test
    void aCallbackThatFailsAfterTheCommitDoesNotRepeatAStage() throws Exception {
        assertThatThrownBy(() -> till.stagedInMemory(id, () -> {
                    failAfterCommit();
                    return CompletableFuture.completedFuture(book());
                }))
                .isInstanceOf(ArithmeticException.class);

        assertThat(resultOf(till.stagedInMemory(id, () -> CompletableFuture.completedFuture(book()))))
                .isEqualTo("run 1");
    }

    @Test
    void aListenerAfterTheCommitFindsTheResult() {
        List<String> seen = new ArrayList<>();

        shop.transaction().executeWithoutResult(status -> {
            shop.context.publishEvent(new Shop.Afterwards(() -> seen.add(till.plain(id, this::work))));
            till.plain(id, this::work);
        });

        assertThat(seen).containsExactly("run 1");
    }

    @Test
    void aCallJustBeforeTheCommitTakesPartInIt() {
        shop.transaction()
                .executeWithoutResult(status ->
                        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                            @Override
                            public void beforeCommit(boolean readOnly) {
                                pay();
                            }
                        }));

        assertThat(pay()).isEqualTo("run 1");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @Test
    void aReadOnlyTransactionIsAClearError() {
        TransactionTemplate reading = shop.transaction();
        reading.setReadOnly(true);

        assertThatThrownBy(() -> reading.execute(status -> till.plain(id, this::work)))
                .hasMessageContainingAll("'plain'", "read-only", "joinTransaction = false");
        assertThat(reading.<String>execute(status -> till.mail(id, this::work))).isEqualTo("run 1");
    }

    @Test
    void whatDoesNotJoinIsRecordedDespiteARollback() {
        till.mail(id, this::bookAndRollBack);
        till.mailInMemory(id, this::bookAndRollBack);

        assertThat(List.of(till.mail(id, this::book), till.mailInMemory(id, this::book)))
                .containsExactly("run 1", "run 2");
        assertThat(shop.bookings(id)).isZero();
    }

    @Test
    void whatIsNotDurableIgnoresItsCallersTransaction() {
        shop.transaction().executeWithoutResult(status -> {
            till.plainInMemory(id, this::work);
            till.payInMemory(id, this::work);
            status.setRollbackOnly();
        });

        assertThat(List.of(till.plainInMemory(id, this::work), till.payInMemory(id, this::work)))
                .containsExactly("run 1", "run 2");
    }

    @Test
    void aForgottenKeyRunsAgain() {
        pay();

        assertThat(shop.transaction().<Boolean>execute(status -> runner().forget("pay", id)))
                .isTrue();

        assertThat(pay()).isEqualTo("run 2");
    }

    private static void afterCompletion(Runnable action) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCompletion(int status) {
                action.run();
            }
        });
    }

    private static void vetoTheCommit() {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                throw new ArithmeticException();
            }
        });
    }

    private static void failAfterCommit() {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                throw new ArithmeticException();
            }
        });
    }

    private String bookAndRollBack() {
        currentTransactionStatus().setRollbackOnly();
        return book();
    }

    private OnceRunner runner() {
        return shop.context.getBean(OnceRunner.class);
    }

    private long waits() {
        return runner().operations().stream()
                .mapToLong(operation -> operation.counts().waits())
                .sum();
    }
}
