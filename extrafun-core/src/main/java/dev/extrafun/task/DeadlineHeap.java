package dev.extrafun.task;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Scopes by deadline. Unlike a {@code PriorityQueue}, it removes any of them in logarithmic time, and shrinks again. */
final class DeadlineHeap {

    private static final int MIN_CAPACITY = 64;

    private @Nullable Scope[] scopes = new Scope[MIN_CAPACITY];
    private int size;

    @Nullable
    Scope earliest() {
        return scopes[0];
    }

    List<Scope> toList() {
        return Arrays.stream(scopes, 0, size).map(Objects::requireNonNull).toList();
    }

    void add(Scope scope) {
        if (size == scopes.length) {
            scopes = Arrays.copyOf(scopes, size * 2);
        }
        siftUp(size++, scope);
    }

    void remove(Scope scope) {
        int hole = scope.heapIndex;
        if (hole < 0) {
            return;
        }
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
