package dev.extrafun.compatibility.program;

import dev.extrafun.compatibility.program.Values.Customer;
import dev.extrafun.compatibility.program.Values.Everything;
import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.Storable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.stereotype.Component;

/** Stores, restores and compares the state of three beans. A label tells one generation of their state from another. */
@Component
class States {

    private final Map<String, Holder<?>> holders;
    private final StateManager manager;

    States(Map<String, Holder<?>> holders, StateManager manager) {
        this.holders = new TreeMap<>(holders);
        this.manager = manager;
    }

    List<String> store(String label) {
        return forEach(name -> {
            holders.get(name).fill(label);
            manager.store(name);
            return "stored";
        });
    }

    List<String> restore() {
        return forEach(name -> manager.restore(name) ? "restored" : "no snapshot");
    }

    List<String> compare(String label) {
        return forEach(name -> {
            Holder<?> holder = holders.get(name);
            Values.requireEqual(holder.state, holder.stateFor.apply(label));
            return "equal";
        });
    }

    private List<String> forEach(Function<String, String> step) {
        return holders.keySet().stream()
                .map(name -> name + ": " + Program.outcomeOf(() -> step.apply(name)))
                .toList();
    }

    static class Holder<S> implements Storable<S>, Restorable<S> {

        private final Function<String, S> stateFor;
        private volatile S state;

        Holder(Function<String, S> stateFor) {
            this.stateFor = stateFor;
            fill("never restored");
        }

        final void fill(String label) {
            state = stateFor.apply(label);
        }

        @Override
        public S store() {
            return state;
        }

        @Override
        public void restore(S restored) {
            state = restored;
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Beans {

        @Bean
        @Persisted(name = "everything", version = 2)
        Holder<Everything> everything() {
            return new Holder<>(Values::everything);
        }

        @Bean
        Holder<Customer> bestCustomer() {
            return new Holder<>(label -> {
                Customer customer = Values.customer();
                customer.tags.add(label);
                return customer;
            });
        }

        @Bean
        Holder<Map<String, List<Long>>> counters() {
            return new Holder<>(label -> Map.of(label, List.of(1L, Long.MAX_VALUE)));
        }
    }
}
