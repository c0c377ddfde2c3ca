package dev.extrafun.state;

/** Another writer has stored a state since this one read it. This writer's snapshot was set aside instead. */
public final class StateConflictException extends StateException {

    StateConflictException(String problem) {
        super(
                problem,
                "Give each running copy of the application its own extrafun.state.instance, or set"
                        + " extrafun.state.on-conflict=overwrite to let the later write win.",
                null);
    }
}
