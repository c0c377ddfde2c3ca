package dev.extrafun.spring.task;

import java.util.function.ObjLongConsumer;

/** Where the durations of timed methods go. It names no type of Micrometer's, which may be absent. */
interface CallTimers {

    /** How a call ended, in the words of the meter's tag. */
    enum Outcome {
        SUCCEEDED,
        FAILED,
        EXPIRED,
        CANCELLED,
        REJECTED
    }

    /** False while there is no registry, so that calls need not read the clock. */
    boolean isRecording();

    /** Takes the outcome and the nanoseconds of each call of the method called {@code name}. */
    ObjLongConsumer<Outcome> of(String name);
}
