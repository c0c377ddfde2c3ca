package dev.extrafun.spring.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.context.i18n.SimpleTimeZoneAwareLocaleContext;
import org.springframework.context.i18n.TimeZoneAwareLocaleContext;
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

    ContextCarrier(ConfigurableListableBeanFactory beans) {
        ClassLoader loader = ClassUtils.getDefaultClassLoader();
        decorators = SingletonSupplier.of(() -> {
            List<TaskDecorator> all = new ArrayList<>(
                    beans.getBeanProvider(TaskDecorator.class).orderedStream().toList());
            if (ClassUtils.isPresent(
                    "org.springframework.security.concurrent.DelegatingSecurityContextRunnable", loader)) {
                all.add(new SecurityDecorator());
            }
            if (ClassUtils.isPresent("io.micrometer.context.ContextSnapshot", loader)
                    && all.stream().noneMatch(ContextPropagatingTaskDecorator.class::isInstance)) {
                all.add(new ContextPropagatingTaskDecorator());
            }
            if (ClassUtils.isPresent("org.springframework.web.context.request.RequestContextHolder", loader)
                    && ClassUtils.isPresent("jakarta.servlet.http.HttpServletRequest", loader)) {
                all.add(new RequestDecorator(beans));
            }
            all.add(new LocaleDecorator());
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

    private static final class LocaleDecorator implements TaskDecorator {

        @Override
        public Runnable decorate(Runnable body) {
            LocaleContext copy = copyOf(LocaleContextHolder.getLocaleContext());
            return () -> {
                LocaleContextHolder.setLocaleContext(copy);
                try {
                    body.run();
                } finally {
                    LocaleContextHolder.resetLocaleContext();
                }
            };
        }

        /** Spring MVC's own context asks the request each time, and that may have ended when the task runs. */
        private static @Nullable LocaleContext copyOf(@Nullable LocaleContext context) {
            if (context == null) {
                return null;
            }
            try {
                TimeZone zone = context instanceof TimeZoneAwareLocaleContext aware ? aware.getTimeZone() : null;
                return new SimpleTimeZoneAwareLocaleContext(context.getLocale(), zone);
            } catch (IllegalStateException requestHasEnded) {
                return null;
            }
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
