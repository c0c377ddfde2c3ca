package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Claim;
import java.time.Duration;
import java.util.function.Function;

/**
 * One attempt to claim a key.
 *
 * @param patience how much longer the caller may wait
 * @param values the claim as the parameters of statements
 */
record Bid(Claim claim, Duration patience, Function<String, Object> values) {}
