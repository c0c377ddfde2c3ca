package dev.extrafun.task;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * Scopes by deadline. Unlike a {@code PriorityQueue}, it removes any of them in logarithmic time, and shrinks again. One
 * thread changes it, and any other may call {@link #toList()}.
 */
final class DeadlineHeap {

    private static final int MIN_CAPACITY = 64;

    /** Readers only validate and never take it, so the writer never waits. */
    private final StampedLock changes = new StampedLock();

    private @Nullable Scope[] scopes = new Scope[MIN_CAPACITY];
    private int size;

    @Nullable
    Scope earliest() {
        return scopes[0];
    }

    List<Scope> toList() {
        while (true) {
            long stamp = changes.tryOptimisticRead();
            @Nullable Scope[] copy = scopes.clone();
            if (changes.validate(stamp)) {
                return Arrays.stream(copy).filter(Objects::nonNull).toList();
            }
            Thread.onSpinWait();
        }
    }

    void add(Scope scope) {
        long stamp = changes.writeLock();
        try {
            insert(scope);
        } finally {
            changes.unlockWrite(stamp);
        }
    }

    void remove(Scope scope) {
        if (scope.heapIndex < 0) {
            return;
        }
        long stamp = changes.writeLock();
        try {
            delete(scope);
        } finally {
            changes.unlockWrite(stamp);
        }
    }

    private void insert(Scope scope) {
        if (size == scopes.length) {
            scopes = Arrays.copyOf(scopes, size * 2);
        }
        siftUp(size++, scope);
    }

    private void delete(Scope scope) {
        int hole = scope.heapIndex;
        scope.heapIndex = -1;
        Scope last = at(--size);
        scopes[size] = null;
        if (hole < size) {
            siftUp(siftHoleDown(hole, last.deadline), last);
        }
        if (scopes.length > MIN_CAPACITY && size < scopes.length / 4) {
            scopes = Arrays.copyOf(scopes, scopes.length / 2);
        }
    }

    private int siftHoleDown(int start, long deadline) {
        int hole = start;
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            if (child + 1 < size && at(child + 1).deadline < at(child).deadline) {
                child++;
            }
            if (deadline <= at(child).deadline) {
                break;
            }
            place(hole, at(child));
            hole = child;
        }
        return hole;
    }

    private void siftUp(int start, Scope scope) {
        int hole = start;
        while (hole > 0 && at((hole - 1) / 2).deadline > scope.deadline) {
            place(hole, at((hole - 1) / 2));
            hole = (hole - 1) / 2;
        }
        place(hole, scope);
    }

    private void place(int index, Scope scope) {
        scopes[index] = scope;
        scope.heapIndex = index;
    }

    private Scope at(int index) {
        return Objects.requireNonNull(scopes[index]);
    }
}
