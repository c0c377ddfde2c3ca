package dev.extrafun.spring.internal.transaction;

import dev.extrafun.once.OnceTransaction;
import java.sql.Connection;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A transaction around {@code inner} whose manager we do not listen to, and whose synchronizations {@code inner} has
 * suspended. Its end cannot be seen, but what is written on its connection shares that end all the same.
 */
record UnseenTransaction(List<Object> connections, FollowedTransaction inner) implements OnceTransaction {

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public @Nullable Connection connectionTo(DataSource dataSource) {
        return BoundConnections.among(connections, dataSource);
    }

    @Override
    public void addListener(Listener listener) {
        inner.addListener(new Listener() {
            /** This is the inner transaction's commit, which may yet fail. */
            @Override
            public void beforeCommit() {}

            @Override
            public void ended(boolean committed) {
                listener.ended(committed);
            }
        });
    }
}
