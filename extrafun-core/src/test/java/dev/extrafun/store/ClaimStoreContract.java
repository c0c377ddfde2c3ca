package dev.extrafun.store;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.ClaimStore.Done;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every {@link ClaimStore} promises. */
public abstract class ClaimStoreContract {

    protected static final Duration LONG = Duration.ofHours(1);
    protected static final Duration BRIEF = Duration.ofMillis(1);
    protected static final String TEN = "a".repeat(64);
    protected static final String TWENTY = "b".repeat(64);
    protected static final ClaimStore.Key KEY = key(1);

    protected final String namespace = "test-" + UUID.randomUUID();
    protected ClaimStore claims;

    /** Opens a store. All that one test opens share their back end. */
    protected abstract Store open(StoreSettings settings);

    /** Loads the frozen records: {@code key(1)} done, 2 running, 3 done without a result, 4 in a later format. */
    protected abstract void loadFrozenRecords() throws Exception;

    protected static ClaimStore.Key key(int number) {
        return new ClaimStore.Key("charge", "%064x".formatted(number));
    }

    protected static Claim bid(ClaimStore.Key key, String fingerprint, Duration lease, Duration ttl) {
        return new Claim(key, UUID.randomUUID().toString().replace("-", ""), fingerprint, lease, ttl);
    }

    protected static Claim bid(ClaimStore.Key key) {
        return bid(key, TEN, LONG, null);
    }

    protected static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    protected static void assertDone(Answer answer, String fingerprint, String result) {
        assertThat(answer).isInstanceOfSatisfying(Done.class, done -> {
            assertThat(done.fingerprint()).isEqualTo(fingerprint);
            assertThat(new String(done.result(), UTF_8)).isEqualTo(result);
        });
    }

    /** Lets every brief lease and ttl pass, on the store's own clock. */
    protected final void letBriefTimesPass() {
        ClaimStore.Key clock = new ClaimStore.Key(
                "clock", UUID.randomUUID().toString().replace("-", "").repeat(2));
        acquire(bid(clock, null, BRIEF.multipliedBy(3), null));
        until(() -> claims.forget(clock));
    }

    protected final Answer ask(Claim claim) {
        return claims.claim(claim, Duration.ZERO);
    }

    protected final Claim acquire(Claim claim) {
        assertThat(ask(claim)).isEqualTo(new Acquired());
        return claim;
    }

    protected final void finish(Claim claim, String result) {
        assertThat(claims.complete(acquire(claim), bytes(result))).isTrue();
    }

    @BeforeEach
    protected final void openClaims() {
        claims = open(StoreSettings.of(namespace)).claims();
        claims.verify();
    }

    @Test
    protected void aKeyIsFreeThenBusyThenDone() {
        Claim first = acquire(bid(KEY));
        assertThat(ask(bid(KEY, TWENTY, LONG, null))).isEqualTo(new Busy(TEN, true));

        assertThat(claims.complete(first, bytes("result"))).isTrue();

        assertDone(ask(bid(KEY, null, LONG, null)), TEN, "result");
    }

    @Test
    protected void resultsAreOpaqueBytesAndMayBeEmpty() {
        byte[] noise = new byte[300_000];
        new Random(1).nextBytes(noise);
        claims.complete(acquire(bid(KEY)), noise);
        finish(bid(key(2), null, LONG, null), "");

        assertThat(((Done) ask(bid(KEY))).result()).isEqualTo(noise);
        assertDone(ask(bid(key(2))), null, "");
    }

    @Test
    protected void oneOfManyRacersGetsAFreeAnAbandonedOrAnExpiredKey() throws Exception {
        acquire(bid(key(2), TEN, BRIEF, null));
        finish(bid(key(3), TWENTY, LONG, BRIEF), "old");
        letBriefTimesPass();

        for (ClaimStore.Key key : List.of(key(1), key(2), key(3))) {
            List<Answer> answers = race(8, i -> () -> ask(bid(key)));

            assertThat(answers).containsOnlyOnce(new Acquired()).noneMatch(Done.class::isInstance);
        }
    }

    @Test
    protected void eachStepIsSafeToRepeat() {
        Claim claim = acquire(acquire(bid(KEY)));

        assertThat(claims.complete(claim, bytes("first"))).isTrue();
        assertThat(claims.complete(claim, bytes("second"))).isTrue();
        assertThat(claims.release(claim)).isFalse();
        assertThat(claims.renew(claim)).isFalse();

        assertDone(ask(bid(KEY)), TEN, "first");
    }

    @Test
    protected void aReleasedKeyIsFreeForAnyFingerprint() {
        assertThat(claims.release(acquire(bid(KEY)))).isTrue();

        acquire(bid(KEY, TWENTY, LONG, null));
    }

    @Test
    protected void anAbandonedKeyIsTakenOverAfterItsLeaseAndTheOldHolderCanDoNothing() {
        Claim old = acquire(bid(KEY, TEN, BRIEF, LONG));
        letBriefTimesPass();
        Claim successor = acquire(bid(KEY));

        assertThat(List.of(claims.renew(old), claims.complete(old, bytes("stale")), claims.release(old)))
                .containsOnly(false);
        assertThat(ask(bid(KEY))).isInstanceOf(Busy.class);
        assertThat(claims.complete(successor, bytes("new"))).isTrue();
        assertThat(List.of(claims.renew(old), claims.complete(old, bytes("stale")), claims.release(old)))
                .containsOnly(false);
        assertDone(ask(bid(KEY)), TEN, "new");
    }

    @Test
    protected void anAbandonedKeyStillRefusesAnotherFingerprint() {
        acquire(bid(KEY, TEN, BRIEF, null));
        letBriefTimesPass();

        assertThat(ask(bid(KEY, TWENTY, LONG, null))).isEqualTo(new Busy(TEN, true));
    }

    @Test
    protected void aLateHolderWithoutASuccessorCanRenewAndComplete() {
        Claim late = acquire(bid(KEY, TEN, BRIEF, null));
        letBriefTimesPass();

        assertThat(claims.renew(new Claim(KEY, late.owner(), TEN, LONG, null))).isTrue();
        assertThat(ask(bid(KEY))).isInstanceOf(Busy.class);
        assertThat(claims.complete(late, bytes("late"))).isTrue();
    }

    @Test
    protected void aTtlShorterThanTheLeaseDoesNotFreeARunningKey() {
        acquire(bid(KEY, TEN, LONG, BRIEF));
        letBriefTimesPass();

        assertThat(claims.purge(10)).isZero();
        assertThat(ask(bid(KEY))).isInstanceOf(Busy.class);
    }

    @Test
    protected void anExpiredKeyStartsAfreshAndLosesItsTtl() {
        finish(bid(KEY, TEN, LONG, BRIEF), "old");
        letBriefTimesPass();

        assertThat(claims.forget(KEY)).isFalse();
        finish(bid(KEY, TWENTY, LONG, null), "new");
        letBriefTimesPass();

        assertThat(claims.purge(10)).isZero();
        assertDone(ask(bid(KEY)), TWENTY, "new");
    }

    @Test
    protected void forgettingDropsAResultOrAnAbandonedClaimButNotARunningOne() {
        finish(bid(key(1)), "result");
        acquire(bid(key(2), TEN, BRIEF, null));
        acquire(bid(key(3)));
        letBriefTimesPass();

        assertThat(List.of(key(1), key(2), key(3), key(4)))
                .map(claims::forget)
                .containsExactly(true, true, false, false);
        acquire(bid(key(1), TWENTY, LONG, null));
        acquire(bid(key(2), TWENTY, LONG, null));
    }

    @Test
    protected void purgingRemovesExpiredRecordsInBatches() {
        for (int i = 10; i < 14; i++) {
            finish(bid(key(i), TEN, LONG, BRIEF), "expired");
        }
        acquire(bid(key(14), TEN, BRIEF, BRIEF));
        finish(bid(key(1), TEN, LONG, LONG), "live");
        finish(bid(key(2)), "lasting");
        letBriefTimesPass();

        assertPurgesFive();

        assertDone(ask(bid(key(1))), TEN, "live");
        assertDone(ask(bid(key(2))), TEN, "lasting");
    }

    protected void assertPurgesFive() {
        assertThat(List.of(claims.purge(3), claims.purge(3), claims.purge(3))).containsExactly(3, 2, 0);
    }

    @Test
    protected void namespacesAreApartAndNamesStayPlainData() {
        finish(bid(KEY), "ours");
        ClaimStore other = open(StoreSettings.of("../" + namespace + "'\0")).claims();
        Claim odd = bid(new ClaimStore.Key("../'\"\0:id" + "x".repeat(10_000), KEY.id()));

        assertThat(other.claim(odd, Duration.ZERO)).isEqualTo(new Acquired());
        assertThat(other.complete(odd, bytes("theirs"))).isTrue();

        assertDone(other.claim(bid(odd.key()), Duration.ZERO), TEN, "theirs");
        assertDone(ask(bid(KEY)), TEN, "ours");
    }

    @Test
    protected void anInterruptedThreadCanUseTheStoreAndKeepsItsFlag() {
        Thread.currentThread().interrupt();
        try {
            finish(bid(KEY), "result");
            assertDone(ask(bid(KEY)), TEN, "result");
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    protected void recordsOfTheFirstFormatOpenAndALaterFormatIsLeftAlone() throws Exception {
        loadFrozenRecords();

        assertDone(ask(bid(key(1))), TEN, "{\"id\":\"r-1\",\"amount\":10}");
        assertThat(ask(bid(key(2)))).isEqualTo(new Busy(null, true));
        assertThat(claims.complete(new Claim(key(2), "c".repeat(32), null, LONG, null), bytes("1")))
                .isTrue();
        assertDone(ask(bid(key(3))), null, "");
        assertThat(claims.purge(10)).isZero();
        assertThatThrownBy(() -> ask(bid(key(4))))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("newer extrafun");
    }

    /** A frozen fixture of the first format. */
    protected static String fixture(String name) throws IOException {
        try (var in = ClaimStoreContract.class.getResourceAsStream("/fixtures/once/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
