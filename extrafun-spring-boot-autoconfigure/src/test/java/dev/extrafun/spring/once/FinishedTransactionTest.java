package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A durable call from a callback must not follow the transaction that has just ended. */
class FinishedTransactionTest {

    private final ApplicationContextRunner contexts = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class, StoreAutoConfiguration.class))
            .withPropertyValues("extrafun.store.type=memory");

    @Test
    void aTransactionThatHasNoCallbacksCommitsWithOneSynchronization() {
        withTransactions().run(context -> {
            refund(context);
            List<TransactionSynchronization> added = new ArrayList<>();
            context.getBean(JdbcTransactionManager.class).addListener(new TransactionExecutionListener() {
                @Override
                public void beforeCommit(TransactionExecution transaction) {
                    added.addAll(TransactionSynchronizationManager.getSynchronizations());
                }
            });

            transaction(context).executeWithoutResult(status -> {});

            assertThat(added).hasSize(1);
        });
    }

    @ParameterizedTest
    @EnumSource
    void aCallFromAFinishedTransactionIsRecorded(Ending ending) {
        withTransactions().run(context -> {
            OnceOperation<String> refund = refund(context);

            ending.of(transaction(context), () -> callAndRollBack(refund, context));

            assertThat(refund.call("key", () -> "second")).isEqualTo("first");
        });
    }

    @ParameterizedTest
    @EnumSource
    void soIsOneWhoseOperationIsDefinedOnlyThen(Ending ending) {
        withTransactions().run(context -> {
            ending.of(transaction(context), () -> callAndRollBack(refund(context), context));
            assertThat(refund(context).call("key", () -> "second")).isEqualTo("first");
        });
    }

    @ParameterizedTest
    @EnumSource
    void soIsOneUnderAManagerThatIsNoBean(Ending ending) {
        contexts.withBean(TransactionTemplate.class, () -> new TransactionTemplate(newManager()))
                .run(context -> {
                    OnceOperation<String> refund = refund(context);
                    TransactionTemplate transaction = context.getBean(TransactionTemplate.class);
                    ending.of(transaction, () -> callAndRollBack(refund, transaction));
                    assertThat(refund.call("key", () -> "second")).isEqualTo("first");
                });
    }

    @ParameterizedTest
    @EnumSource
    void aManagerThatNoBeanKnowsIsFollowedFromTheFirstCall(Ending ending) {
        contexts.run(context -> {
            OnceOperation<String> refund = refund(context);
            TransactionTemplate transaction = new TransactionTemplate(newManager());
            ending.of(
                    transaction,
                    () -> refund.call("inside", () -> "first"),
                    () -> callAndRollBack(refund, transaction));
            assertThat(refund.call("inside", () -> "second")).isEqualTo(ending == Ending.COMMIT ? "first" : "second");
            assertThat(refund.call("key", () -> "second")).isEqualTo("first");
        });
    }

    @ParameterizedTest
    @EnumSource
    void soIsOneAfterANewTransactionHasEndedInsideIt(Ending inner) {
        withTransactions().run(context -> {
            OnceOperation<String> refund = refund(context);
            TransactionTemplate separate = transaction(context);
            separate.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);

            Ending.COMMIT.of(transaction(context), () -> {
                inner.of(separate, () -> {});
                callAndRollBack(refund, context);
            });

            assertThat(refund.call("key", () -> "second")).isEqualTo("first");
        });
    }

    @Test
    void soIsOneInAChildContextThatUsesItsParentsRunner() {
        contexts.run(parent -> withTransactions().withParent(parent).run(child -> {
            OnceOperation<String> refund = refund(child);

            Ending.VETO.of(transaction(child), () -> callAndRollBack(refund, child));

            assertThat(refund.call("key", () -> "second")).isEqualTo("first");
        }));
    }

    @ParameterizedTest
    @EnumSource
    void theThreadsNextTransactionIsFollowed(Ending previous) {
        withTransactions().run(context -> {
            OnceOperation<String> refund = refund(context);
            previous.of(transaction(context), () -> {});

            callAndRollBack(refund, context);

            assertThat(refund.call("key", () -> "second")).isEqualTo("second");
        });
    }

    private static OnceOperation<String> refund(ApplicationContext context) {
        return context.getBean(OnceRunner.class).operation("refund").durable(String.class);
    }

    /** A call that followed this transaction would lose its result. */
    private static void callAndRollBack(OnceOperation<String> refund, ApplicationContext context) {
        callAndRollBack(refund, transaction(context));
    }

    private static void callAndRollBack(OnceOperation<String> refund, TransactionTemplate transaction) {
        transaction.executeWithoutResult(status -> {
            refund.call("key", () -> "first");
            status.setRollbackOnly();
        });
    }

    private ApplicationContextRunner withTransactions() {
        return contexts.withBean(JdbcTransactionManager.class, FinishedTransactionTest::newManager);
    }

    private static JdbcTransactionManager newManager() {
        return new JdbcTransactionManager(new DriverManagerDataSource(Shop.newH2()));
    }

    private static TransactionTemplate transaction(ApplicationContext context) {
        return new TransactionTemplate(context.getBean(JdbcTransactionManager.class));
    }
}
