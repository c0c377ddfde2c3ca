package dev.extrafun.task;

/** A hook added by {@link TaskContext#onCancel}. */
public interface Registration extends AutoCloseable {

    /** Removes the hook. If the work was cancelled or expired first, the hook still runs, and this does not wait for it. */
    @Override
    void close();
}
