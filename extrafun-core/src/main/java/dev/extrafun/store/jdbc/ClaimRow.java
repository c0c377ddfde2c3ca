package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table of claims, as a claim reads it.
 *
 * @param result null while the key is running
 * @param free whether the claim that read the row may take it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ClaimRow(String owner, @Nullable String fingerprint, byte @Nullable [] result, boolean free) {

    /** Reads the columns {@link ClaimSql#row}; null if there is no row. */
    static @Nullable ClaimRow read(ResultSet rows) throws SQLException {
        if (!rows.next()) {
            return null;
        }
        if (rows.getInt(1) != 1) {
            throw new StoreException(
                    "The stored record of a key has the format " + rows.getInt(1)
                            + ", which only a newer extrafun knows.",
                    "Upgrade this node.",
                    null);
        }
        return new ClaimRow(rows.getString(2), rows.getString(3), rows.getBytes(4), rows.getBoolean(5));
    }

    /** The answer to a claim that ended up seeing {@code row}. Without a row, it lost a race and has to ask again. */
    static Answer answer(@Nullable ClaimRow row, Claim claim) {
        if (row == null || (row.free && !row.owner.equals(claim.owner()))) {
            return new ClaimStore.Busy(null, true);
        }
        if (row.result != null) {
            return new ClaimStore.Done(row.fingerprint, row.result);
        }
        return row.owner.equals(claim.owner()) ? new ClaimStore.Acquired() : new ClaimStore.Busy(row.fingerprint, true);
    }
}
