package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.memory.MemoryStore;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The store stands outside the transaction, and is written after its end. */
class FollowedTransactionTest extends TransactionContract {

    @Override
    Store realStore() {
        return new MemoryStore();
    }

    @Test
    void aHolderThatWasReplacedCannotCommit() throws Exception {
        store.failing.add("renew");
        ManualTransaction transaction = ManualTransaction.begin();
        onNewNode(SHORT_LEASE).call(() -> 1);
        assertThat(elsewhere(2)).isEqualTo(2);
        store.failing.clear();

        assertThatThrownBy(transaction::commit)
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("lost its key");
        assertThat(elsewhere(3)).isEqualTo(2);
    }

    @Test
    void anOutageDoesNotFailTheCommitAndTheResultIsRecordedAfterIt() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        once.call(() -> 1);
        store.failing.addAll(Set.of("renew", "complete"));

        transaction.commit();
        store.failing.clear();

        assertThat(elsewhere(2)).isEqualTo(1);
    }
}
