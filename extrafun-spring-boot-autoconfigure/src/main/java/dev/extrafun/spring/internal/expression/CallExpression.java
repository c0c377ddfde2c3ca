package dev.extrafun.spring.internal.expression;

import java.util.Map;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** One attribute of an annotation, which has a value for each call of the method. */
public interface CallExpression {

    /** The value for {@code call}, given the further variables that the expression was parsed with. */
    @Nullable
    Object of(MethodInvocation call, Map<String, ? extends @Nullable Object> variables);

    /** The value for {@code call}. */
    default @Nullable Object of(MethodInvocation call) {
        return of(call, Map.of());
    }
}
