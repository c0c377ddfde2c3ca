package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.ValueTooLargeException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;

/** A store whose claims record their calls and fail on demand. */
final class FaultyStore implements Store {

    /** Names of methods. With ", once" a name is removed as it fails, and with ", with an error" it throws one. */
    final Set<String> failing = ConcurrentHashMap.newKeySet();

    final Queue<String> calls = new ConcurrentLinkedQueue<>();

    /** The longest result that {@code complete} takes. */
    volatile int sizeLimit = Integer.MAX_VALUE;

    /** Is given the name and arguments of each call before the store sees it, and may block or throw. */
    volatile BiConsumer<String, Object[]> beforeCall = (name, arguments) -> {};

    private final Store real;

    FaultyStore(Store real) {
        this.real = real;
    }

    long count(String call) {
        return calls.stream().filter(call::equals).count();
    }

    @Override
    public ClaimStore claims() {
        return (ClaimStore) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ClaimStore.class},
                (self, method, arguments) -> call(method, arguments));
    }

    private Object call(Method method, Object[] arguments) throws ReflectiveOperationException {
        String name = method.getName();
        boolean fails = failing.contains(name) || failing.remove(name + ", once");
        boolean breaks = failing.contains(name + ", with an error");
        calls.add(name);
        beforeCall.accept(name, arguments);
        if (fails) {
            throw new StoreException("The store is down.", "Start it.", null);
        }
        if (breaks) {
            throw new OutOfMemoryError("Simulated");
        }
        if (name.equals("complete") && ((byte[]) arguments[1]).length > sizeLimit) {
            throw new ValueTooLargeException("The value is too large.", "Store less.", null);
        }
        Object result = method.invoke(real.claims(), arguments);
        if (name.equals("complete")) {
            calls.add("completed");
        }
        if (name.equals("purge")) {
            calls.add("purged " + result);
        }
        return result;
    }

    @Override
    public SnapshotStore snapshots() {
        return real.snapshots();
    }

    @Override
    public String describe() {
        return real.describe();
    }
}
