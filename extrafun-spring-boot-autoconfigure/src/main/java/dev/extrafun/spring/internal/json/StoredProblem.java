package dev.extrafun.spring.internal.json;

import dev.extrafun.internal.json.StandIn;
import dev.extrafun.internal.json.Untyped;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ProblemDetail;

/** The stored form of a {@link ProblemDetail}. */
record StoredProblem(
        @Nullable URI type,
        @Nullable String title,
        int status,
        @Nullable String detail,
        @Nullable URI instance,
        @Nullable Untyped properties) {

    static StandIn<?, ?> standIn() {
        return new StandIn<>(ProblemDetail.class, StoredProblem.class, StoredProblem::of, StoredProblem::toProblem);
    }

    private static StoredProblem of(ProblemDetail problem) {
        Map<String, @Nullable Object> properties = problem.getProperties();
        return new StoredProblem(
                problem.getType(),
                problem.getTitle(),
                problem.getStatus(),
                problem.getDetail(),
                problem.getInstance(),
                properties == null ? null : new Untyped(properties));
    }

    @SuppressWarnings("unchecked") // A JSON object is read as a map from strings.
    private ProblemDetail toProblem() {
        ProblemDetail problem = ProblemDetail.forStatus(status);
        // Spring 6 takes no null here, and has about:blank already.
        if (type != null) {
            problem.setType(type);
        }
        // A title that was never set follows the status.
        if (!Objects.equals(title, problem.getTitle())) {
            problem.setTitle(title);
        }
        problem.setDetail(detail);
        problem.setInstance(instance);
        if (properties != null) {
            problem.setProperties((Map<String, @Nullable Object>) properties.value());
        }
        return problem;
    }
}
