package dev.extrafun.spring.internal.transaction;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.spring.internal.transaction.Bank.Account;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.Tasks;
import dev.extrafun.testing.Signal;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.hibernate.FlushMode;
import org.hibernate.Session;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A stop never commits half a transaction, wherever inside the limit that transaction begins. */
@Tag("server")
class StoppedTransactionTest {

    @Nested
    class OnBootsDefaults extends Rules {
        @Override
        String[] properties() {
            return new String[0];
        }
    }

    @Nested
    @EnabledForJreRange(min = JRE.JAVA_21)
    class OnVirtualThreads extends Rules {
        @Override
        String[] properties() {
            return new String[] {"spring.threads.virtual.enabled=true"};
        }
    }

    @Nested
    class WhenLaterStatementsAreRefused extends BankFixture {
        @Override
        String[] properties() {
            return new String[] {"extrafun.tasks.cancel-jdbc=true"};
        }

        @Test
        void aListenerStillWritesAfterTheRollback() {
            Callable<?> body = () -> {
                context.publishEvent(new Bank.Afterwards(this::credit));
                debit();
                stop();
                return Signal.hang();
            };
            assertThat(inTask(() -> accounts.inTransaction(body))).isInstanceOf(InterruptedException.class);
            assertThat(inTask(() -> accounts.inLongTransaction(body))).isInstanceOf(CancellationException.class);
            assertThat(balances()).containsExactly(0, 20);
        }
    }

    abstract static class Rules extends BankFixture {

        @Test
        void aTransferThatIsInterruptedInAnHttpCallRollsBack() throws IOException {
            try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                HttpClient http = HttpClient.newHttpClient();
                HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + silent.getLocalPort()))
                        .build();

                assertThatThrownBy(() -> counter.serve(() -> accounts.inTransaction(() -> {
                            debit();
                            http.send(request, HttpResponse.BodyHandlers.discarding());
                            return credit();
                        })))
                        .isInstanceOf(DeadlineExceededException.class);
            }
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void whatTheInterruptedMethodThrewReachesItsCaller() {
            assertThat(inTask(() -> accounts.inTransaction(() -> {
                        debit();
                        stop();
                        return Signal.hang();
                    })))
                    .isInstanceOf(InterruptedException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void aMethodThatSwallowsTheInterruptDoesNotReturnNormally() {
            assertThat(inTask(() -> accounts.inTransaction(this::halfATransfer)))
                    .isInstanceOf(CancellationException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void norDoesOneThatRollsBackByItself() {
            assertThat(inTask(() -> template().executeWithoutResult(status -> {
                        halfATransfer();
                        status.setRollbackOnly();
                    })))
                    .isInstanceOf(CancellationException.class);
        }

        @Test
        void aTemplateAndAManagerAreHeldToTheSameRule() {
            PlatformTransactionManager manager = context.getBean(PlatformTransactionManager.class);

            assertThat(inTask(() -> template().execute(status -> halfATransfer())))
                    .isInstanceOf(CancellationException.class);
            assertThat(inTask(() -> {
                        TransactionStatus status = manager.getTransaction(null);
                        halfATransfer();
                        manager.commit(status);
                    }))
                    .isInstanceOf(CancellationException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void aNewTransactionInsideAnotherRollsBackToo() {
            assertThat(inTask(() -> accounts.inLongTransaction(() -> accounts.inNewTransaction(this::halfATransfer))))
                    .isInstanceOf(CancellationException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void anInterruptedMethodDoomsTheTransactionThatItJoinedOutsideTheLimit() {
            assertThatThrownBy(() -> accounts.inTransaction(() ->
                            catchThrowable(() -> counter.serve(() -> accounts.inTransaction(() -> {
                                debit();
                                return Signal.hang();
                            })))))
                    .isInstanceOf(UnexpectedRollbackException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void aTransactionThatBeganOutsideTheLimitIsOtherwiseLeftToItsCaller() throws Exception {
            accounts.inTransaction(() -> {
                debit();
                assertThatThrownBy(() -> counter.serve(Signal::hang)).isInstanceOf(DeadlineExceededException.class);
                return credit();
            });
            assertThat(balances()).containsExactly(-10, 10);
        }

        @Test
        void aCheckedExceptionStillCommitsWhenNothingWasStopped() {
            assertThat(inTask(() -> accounts.inTransaction(() -> {
                        debit();
                        throw new IOException();
                    })))
                    .isInstanceOf(IOException.class);
            assertThat(balances()).containsExactly(-10, 0);
        }

        @Test
        void withoutAnInterruptTheWorkFinishes() {
            assertThatThrownBy(() -> counter.servePatiently(() -> accounts.inTransaction(() -> {
                        debit();
                        Signal.spinUntil(TaskContext.current()::isCancelled);
                        return credit();
                    })))
                    .isInstanceOf(DeadlineExceededException.class);
            assertThat(balances()).containsExactly(-10, 10);
        }

        @Test
        void aBodyThatHasPassedThePointOfNoReturnCommits() {
            assertThat(inTask(() -> accounts.inTransaction(() -> {
                        debit();
                        TaskContext.current().commit();
                        stop();
                        return credit();
                    })))
                    .isNull();
            assertThat(balances()).containsExactly(-10, 10);
        }

        @Test
        void aCommitUnderWayIsNotDisturbedAndTheStopFollowsIt() {
            List<Boolean> interrupted = new ArrayList<>();
            assertThat(inTask(() -> {
                        accounts.inTransaction(() -> {
                            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                                @Override
                                public void afterCommit() {
                                    stop();
                                    interrupted.add(Thread.currentThread().isInterrupted());
                                }
                            });
                            return debit() + credit();
                        });
                        interrupted.add(Thread.interrupted());
                    }))
                    .isNull();
            assertThat(interrupted).containsExactly(false, true);
            assertThat(balances()).containsExactly(-10, 10);
        }

        @Test
        void cleanUpCommitsAndIsNotInterruptedAgain() {
            assertThat(inTask(() -> {
                        stopAndSwallowTheInterrupt();
                        accounts.inTransaction(this::debit);
                        Thread.sleep(1);
                        accounts.inTransaction(this::credit);
                    }))
                    .isNull();
            assertThat(balances()).containsExactly(-10, 10);
        }

        @Test
        void cleanUpThatThePendingInterruptBreaksOffCommitsNothing() {
            List<Callable<?>> breaks = List.of(Signal::hang, Thread::interrupted, () -> {
                throw new IOException("from a client that leaves the flag set");
            });
            for (Callable<?> brokenOff : breaks) {
                assertThat(inTask(() -> {
                            stop();
                            accounts.inTransaction(() -> {
                                Tasks.shielded(this::debit);
                                return brokenOff.call();
                            });
                        }))
                        .isNotNull();
                assertThat(balances()).containsExactly(0, 0);
            }
        }

        @Test
        void cleanUpIsStillBoundByTheLimitsFurtherOut() {
            List<Throwable> fromCleanUp = new ArrayList<>();
            inTask(() -> Tasks.runWithin(ofMillis(300), () -> {
                assertThatThrownBy(Signal::hang).isInstanceOf(InterruptedException.class);
                fromCleanUp.add(catchThrowable(() -> accounts.inTransaction(this::halfATransfer)));
            }));
            assertThat(fromCleanUp).singleElement().isInstanceOf(CancellationException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void aListenerWritesAfterTheRollbackAlthoughTheInterruptIsPending() {
            List<Boolean> interrupted = new ArrayList<>();
            inTask(() -> accounts.inTransaction(() -> {
                context.publishEvent(new Bank.Afterwards(() -> {
                    interrupted.add(Thread.currentThread().isInterrupted());
                    credit();
                }));
                debit();
                stop();
                return null;
            }));
            assertThat(interrupted).containsExactly(false);
            assertThat(balances()).containsExactly(0, 10);
        }

        @Test
        void theFlushOfALockedRowIsStoppedUnderEitherLimit() throws Exception {
            Callable<?> change = () -> entities().find(Account.class, 1).balance = 5;
            try (Connection other = dataSource.getConnection();
                    Statement statement = other.createStatement()) {
                other.setAutoCommit(false);
                statement.execute("SET LOCAL idle_in_transaction_session_timeout = '20s'");
                statement.execute("SELECT * FROM account FOR UPDATE");

                List<ThrowingCallable> calls = List.of(
                        () -> accounts.inShortTransaction(change),
                        () -> counter.serve(() -> accounts.inLongTransaction(change)),
                        () -> counter.serve(() -> accounts.inTransaction(change)));
                for (ThrowingCallable call : calls) {
                    assertThatThrownBy(call).isInstanceOf(DeadlineExceededException.class);
                }
                other.rollback();
            }
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void aManagerThatNoBeanKnowsIsHeldToTheSameRule() {
            TransactionTemplate unknown = new TransactionTemplate(new JdbcTransactionManager(dataSource));
            List<Boolean> interrupted = new ArrayList<>();

            assertThat(inTask(() -> unknown.execute(status -> halfATransfer())))
                    .isInstanceOf(CancellationException.class);
            inTask(() -> {
                assertThatThrownBy(() -> unknown.executeWithoutResult(status -> {
                            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                                @Override
                                public void afterCompletion(int outcome) {
                                    interrupted.add(Thread.currentThread().isInterrupted());
                                }
                            });
                            debit();
                            stop();
                        }))
                        .isInstanceOf(CancellationException.class);
                interrupted.add(Thread.interrupted());
            });
            assertThat(interrupted).containsExactly(false, true);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void aStoppedSavepointLeavesTheTransactionAroundItWhole() {
            JdbcTransactionManager manager = new JdbcTransactionManager(dataSource);
            ManagerListener.addTo(manager);
            TransactionTemplate nested = new TransactionTemplate(manager);
            nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);

            new TransactionTemplate(manager).executeWithoutResult(outer -> {
                assertThatThrownBy(() -> counter.serve(() -> nested.execute(inner -> {
                            debit();
                            return catchThrowable(Signal::hang);
                        })))
                        .isInstanceOf(DeadlineExceededException.class);
                credit();
            });
            assertThat(balances()).containsExactly(0, 10);
        }

        @Test
        void aTimedMethodOnAManagerWithoutSynchronizationsRunsInsideAnotherTransaction() throws Exception {
            assertThat(accounts.inTransaction(() -> credit() + " and " + accounts.onTheBroker(() -> "sent")))
                    .isEqualTo("1 and sent");
            assertThat(balances()).containsExactly(0, 10);
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void aStoppedTransactionThatWasBegunByHandRollsBack(boolean explicitCommit) {
            assertThat(inTask(() -> {
                        try (Connection connection = dataSource.getConnection();
                                Statement statement = connection.createStatement()) {
                            connection.setAutoCommit(false);
                            statement.execute("UPDATE account SET balance = -10 WHERE id = 1");
                            stopAndSwallowTheInterrupt();
                            if (explicitCommit) {
                                connection.commit();
                            } else {
                                connection.setAutoCommit(true);
                            }
                        }
                    }))
                    .isInstanceOf(CancellationException.class);
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void soIsOneBegunOnAnEntityManager() {
            assertThat(inTask(() -> {
                        try (EntityManager own =
                                context.getBean(EntityManagerFactory.class).createEntityManager()) {
                            own.getTransaction().begin();
                            own.find(Account.class, 1).balance = -10;
                            stopAndSwallowTheInterrupt();
                            own.getTransaction().commit();
                        }
                    }))
                    .isNotNull();
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void anEntityThatFailsValidationFailsAsItDoesOutsideALimit() {
            Callable<?> overdraw = () -> entities().find(Account.class, 1).balance = 1001;
            Throwable outside = catchThrowable(() -> accounts.inTransaction(overdraw));
            assertThat(outside).isInstanceOf(TransactionSystemException.class);

            assertThat(kinds(catchThrowable(() -> accounts.inLongTransaction(overdraw))))
                    .isEqualTo(kinds(inTask(() -> accounts.inTransaction(overdraw))))
                    .isEqualTo(kinds(outside));
            assertThat(balances()).containsExactly(0, 0);
        }

        @Test
        void whatTheCommitWouldNotFlushIsNotFlushed() {
            assertThat(inTask(() -> {
                        accounts.reading(() -> entities().find(Account.class, 1).balance = 5);
                        accounts.inTransaction(() -> {
                            entities().unwrap(Session.class).setHibernateFlushMode(FlushMode.MANUAL);
                            entities().find(Account.class, 1).balance = 6;
                            return null;
                        });
                        accounts.inTransaction(() -> entities().find(Account.class, 2).balance = 7);
                    }))
                    .isNull();
            assertThat(balances()).containsExactly(0, 7);
        }

        private int halfATransfer() {
            debit();
            stopAndSwallowTheInterrupt();
            return 0;
        }

        private TransactionTemplate template() {
            return context.getBean(TransactionTemplate.class);
        }

        private EntityManager entities() {
            return SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class));
        }

        private static List<Class<?>> kinds(Throwable thrown) {
            return Stream.iterate(thrown, cause -> cause != null, Throwable::getCause)
                    .<Class<?>>map(Throwable::getClass)
                    .toList();
        }
    }
}
