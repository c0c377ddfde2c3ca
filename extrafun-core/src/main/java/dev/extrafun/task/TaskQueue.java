package dev.extrafun.task;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A first-in, first-out queue linked through its tasks, so that one that expires leaves in constant time. */
final class TaskQueue {

    private @Nullable WorkerTask<?> first;
    private @Nullable WorkerTask<?> last;
    private int size;

    int size() {
        return size;
    }

    void add(WorkerTask<?> task) {
        task.earlier = last;
        if (last == null) {
            first = task;
        } else {
            last.later = task;
        }
        last = task;
        size++;
    }

    @Nullable
    WorkerTask<?> poll() {
        WorkerTask<?> task = first;
        if (task != null) {
            remove(task);
        }
        return task;
    }

    boolean remove(WorkerTask<?> task) {
        WorkerTask<?> earlier = task.earlier;
        WorkerTask<?> later = task.later;
        if (earlier == null && first != task) {
            return false;
        }
        if (earlier == null) {
            first = later;
        } else {
            earlier.later = later;
        }
        if (later == null) {
            last = earlier;
        } else {
            later.earlier = earlier;
        }
        task.earlier = null;
        task.later = null;
        size--;
        return true;
    }

    List<WorkerTask<?>> toList() {
        List<WorkerTask<?>> tasks = new ArrayList<>(size);
        for (WorkerTask<?> task = first; task != null; task = task.later) {
            tasks.add(task);
        }
        return tasks;
    }
}
