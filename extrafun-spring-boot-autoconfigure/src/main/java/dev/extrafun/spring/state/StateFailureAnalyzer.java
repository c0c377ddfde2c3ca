package dev.extrafun.spring.state;

import dev.extrafun.state.StateException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a state that cannot be restored at start-up. */
final class StateFailureAnalyzer extends AbstractFailureAnalyzer<StateException> {

    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, StateException cause) {
        return new FailureAnalysis(cause.problem(), cause.remedy(), cause);
    }
}
