package dev.extrafun.spring.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.slf4j.MDC;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Takes the submitter's context to a worker and off it again. The application's decorators come first in Boot's order, so
 * they run innermost and see the rest in place.
 */
final class ContextCarrier implements UnaryOperator<Runnable> {

    /** Found at the first task, since a decorator may itself need a bean that needs a runner. */
    private final SingletonSupplier<List<TaskDecorator>> decorators;

    ContextCarrier(ObjectProvider<TaskDecorator> applicationDecorators) {
        ClassLoader loader = ClassUtils.getDefaultClassLoader();
        decorators = SingletonSupplier.of(() -> {
            List<TaskDecorator> all =
                    new ArrayList<>(applicationDecorators.orderedStream().toList());
            if (ClassUtils.isPresent(
                    "org.springframework.security.concurrent.DelegatingSecurityContextRunnable", loader)) {
                all.add(new SecurityDecorator());
            }
            if (ClassUtils.isPresent("io.micrometer.context.ContextSnapshot", loader)
                    && all.stream().noneMatch(ContextPropagatingTaskDecorator.class::isInstance)) {
                all.add(new ContextPropagatingTaskDecorator());
            }
            if (ClassUtils.isPresent("org.slf4j.MDC", loader)) {
                all.add(new MdcDecorator());
            }
            return List.copyOf(all);
        });
    }

    @Override
    public Runnable apply(Runnable body) {
        Runnable decorated = body;
        for (TaskDecorator decorator : decorators.obtain()) {
            decorated = decorator.decorate(decorated);
        }
        return decorated;
    }

    private static final class SecurityDecorator implements TaskDecorator {

        @Override
        public Runnable decorate(Runnable body) {
            // A copy, because a context is mutable: neither thread may change who the other one is.
            SecurityContext copy = SecurityContextHolder.createEmptyContext();
            copy.setAuthentication(SecurityContextHolder.getContext().getAuthentication());
            return new DelegatingSecurityContextRunnable(body, copy);
        }
    }

    private static final class MdcDecorator implements TaskDecorator {

        @Override
        public Runnable decorate(Runnable body) {
            Map<String, String> entries = MDC.getCopyOfContextMap();
            return () -> {
                if (entries != null) {
                    MDC.setContextMap(entries);
                }
                try {
                    body.run();
                } finally {
                    MDC.clear();
                }
            };
        }
    }
}
