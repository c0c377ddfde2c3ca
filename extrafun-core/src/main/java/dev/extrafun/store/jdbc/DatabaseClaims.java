package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import java.sql.Connection;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The claims in one database. Sends each operation to the connections that its {@link DatabaseRoute} has for it. */
final class DatabaseClaims implements ClaimStore {

    private final DatabaseRoute route;
    private final ClaimStore calls;
    private final ClaimStore renewals;
    private final ClaimStore forgets;
    private final ClaimStore purges;
    private final @Nullable ClaimStore asConfigured;

    DatabaseClaims(DatabaseRoute route, Function<ConnectionSource, ClaimStore> claimsOn) {
        this.route = route;
        this.calls = claimsOn.apply(route.calls());
        this.renewals = claimsOn.apply(route.renewals());
        this.forgets = claimsOn.apply(route.forgets());
        this.purges = claimsOn.apply(route.purges());
        this.asConfigured = route.asConfigured() == null ? null : claimsOn.apply(route.asConfigured());
    }

    @Override
    public Answer claim(Claim claim, Duration patience) {
        // A few callers that waited in the database would use up the small pool, so they wait between their claims.
        boolean onOwnPool = asConfigured == null && route.calls().isOwnPool();
        return inRightPlace(calls).claim(claim, onOwnPool ? Duration.ZERO : patience);
    }

    @Override
    public boolean renew(Claim claim) {
        return asOwner(renewals, claims -> claims.renew(claim));
    }

    @Override
    public boolean complete(Claim claim, byte[] result) {
        return asOwner(calls, claims -> claims.complete(claim, result));
    }

    @Override
    public boolean release(Claim claim) {
        return asOwner(calls, claims -> claims.release(claim));
    }

    @Override
    public boolean forget(Key key) {
        return inRightPlace(forgets).forget(key);
    }

    @Override
    public int purge(int limit) {
        if (route.isClosed().getAsBoolean()) {
            return 0;
        }
        try {
            return purges.purge(limit);
        } catch (StoreException e) {
            if (asConfigured == null || asConfigured.equals(purges)) {
                throw e;
            }
            return asConfigured.purge(limit);
        }
    }

    @Override
    public void verify() {
        inRightPlace(calls).verify();
    }

    @Override
    public Optional<ClaimStore> joining(Function<DataSource, @Nullable Connection> connections) {
        return inRightPlace(calls).joining(connections);
    }

    /** For a statement that could not tell if it met the wrong table. */
    private ClaimStore inRightPlace(ClaimStore preferred) {
        return asConfigured == null ? preferred : asConfigured;
    }

    /** For a statement that changes only its owner's record, and so does no harm in the wrong table. */
    private boolean asOwner(ClaimStore preferred, Predicate<ClaimStore> statement) {
        if (asConfigured == null) {
            return statement.test(preferred);
        }
        try {
            if (statement.test(preferred)) {
                return true;
            }
        } catch (StoreException maybeTheWrongPlace) {
            // If the database itself is at fault, the application's own way there fails too.
        }
        return statement.test(asConfigured);
    }
}
