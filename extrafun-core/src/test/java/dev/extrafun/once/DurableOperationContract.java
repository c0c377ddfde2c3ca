package dev.extrafun.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Callers.Gate;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.JsonCodecException;
import dev.extrafun.store.Store;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** What a durable operation promises on each store. A second runner stands for another node, or for a restart. */
abstract class DurableOperationContract extends OnceOperationContract {

    abstract Store store();

    @Override
    final OnceRunner.Builder builder() {
        Store store = store();
        return OnceRunner.builder().store(() -> store);
    }

    @Override
    final OnceOperation<String> define(OnceRunner.OperationBuilder operation) {
        return operation.durable(String.class);
    }

    private OnceOperation<String> otherNode() {
        return newOperation(settings -> settings);
    }

    @Test
    void aResultAndItsFingerprintSurviveARestart() {
        once.call("key", 10, this::work);
        runner.close();

        OnceOperation<String> restarted = otherNode();

        assertThat(restarted.call("key", 10L, this::work)).isEqualTo("run 1");
        assertThatThrownBy(() -> restarted.call("key", 11, this::work)).isInstanceOf(OnceMismatchException.class);
    }

    @Test
    void manyNodesRaceForOneKey() throws Exception {
        List<OnceOperation<String>> nodes = List.of(once, otherNode(), otherNode(), otherNode());

        assertThat(race(16, i -> () -> nodes.get(i % 4).call("key", this::work)))
                .containsOnly("run 1");
    }

    @Test
    void anotherNodeWaitsRefusesAndGivesUpLikeALocalCaller() throws Exception {
        OnceOperation<String> patient = otherNode();
        OnceOperation<String> impatient = newOperation(settings -> settings.maxWait(Duration.ofMillis(20)));
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> once.call("key", 10, () -> gate.holdThenReturn("first")));

        assertThatThrownBy(() -> patient.call("key", 11, this::work)).isInstanceOf(OnceMismatchException.class);
        assertThatThrownBy(() -> impatient.call("key", 10, this::work)).isInstanceOf(OnceInProgressException.class);
        assertThatThrownBy(() ->
                        Tasks.within(Duration.ofMillis(50), () -> otherNode().call("key", this::work)))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(patient.forget("key")).isFalse();
        Future<String> waiter = start(() -> patient.call("key", 10, this::work));
        until(() -> patient.counts().waits() == 1);
        gate.open();

        assertThat(resultOf(waiter)).isEqualTo(resultOf(holder)).isEqualTo("first");
    }

    @Test
    void aResultPastTheSizeLimitIsAnErrorAndDoesNotRunAgain() {
        OnceOperation<String> small = newOperation(settings -> settings.codec(JsonCodec.create(100)));

        assertThatThrownBy(() -> small.call("key", () -> work().repeat(100)))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContainingAll("has run", "max-value-size");
        assertThatThrownBy(() -> once.call("key", this::work))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContainingAll("has already run", "forget");

        assertThat(once.forget("key")).isTrue();
        assertThat(once.call("key", this::work)).isEqualTo("run 2");
    }
}
