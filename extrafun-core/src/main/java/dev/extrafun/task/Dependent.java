package dev.extrafun.task;

/** What a scope's stop must reach: a hook that its body registered, or a task that its body started. */
sealed interface Dependent permits CancelHook, Task {

    /** A unique number from {@link Dependents#nextOrder()}. A stop reaches dependents in this order. */
    long order();
}
