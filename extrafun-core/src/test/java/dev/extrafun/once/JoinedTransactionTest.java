package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The store writes on the transaction's own connection. */
class JoinedTransactionTest extends TransactionContract {

    private static final Backend H2 = Backend.open("jdbc:h2:mem:joined;DB_CLOSE_DELAY=-1");

    @Override
    Store realStore() {
        H2.store().claims().verify();
        return H2.store();
    }

    @AfterAll
    static void disconnect() throws Exception {
        H2.close();
    }

    @Test
    void nothingIsWrittenOutsideTheTransaction() throws Exception {
        ManualTransaction committing = ManualTransaction.begin();
        once.call(1, () -> 1);
        committing.commit();
        ManualTransaction rollingBack = ManualTransaction.begin();
        once.call(2, () -> 2);
        rollingBack.rollBack();

        assertThat(store.calls).containsOnly("joining");
    }

    @Test
    void aTransactionCanForgetItsOwnResultButNotItsRunningStage() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        once.call(() -> 1);
        var unused = once.callAsync("pending", () -> work);

        assertThat(once.forget("pending")).isFalse();
        assertThat(once.forget(List.of())).isTrue();
        assertThat(once.call(() -> 2)).isEqualTo(2);
        transaction.commit();

        assertThat(elsewhere(3)).isEqualTo(2);
    }

    @Test
    void aBodyThatDeletesItsOwnRecordIsToldSo() {
        ManualTransaction transaction = ManualTransaction.begin();

        assertThatThrownBy(() -> once.call(() -> {
                    transaction.execute("DELETE FROM extrafun_once");
                    return 1;
                }))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll(name, "lost its key");
    }

    @Test
    void aPendingStageWithoutItsRecordCannotCommit() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        var unused = once.callAsync(List.of(), () -> work);
        transaction.execute("DELETE FROM extrafun_once");

        assertThatThrownBy(transaction::commit).hasMessageContaining("lost its key");
    }
}
