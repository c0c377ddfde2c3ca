package dev.extrafun.spring.web;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.support.AdvisingPostProcessor;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.Layer;
import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/** Checks each {@link Idempotent} annotation and puts its advice into the controller's proxy. */
final class IdempotentPostProcessor extends AdvisingPostProcessor<Idempotent> {

    private static final long serialVersionUID = 1L;

    private final transient IdempotentRoutes routes;

    IdempotentPostProcessor(Environment environment, ConfigurableListableBeanFactory beans) {
        super(Idempotent.class, environment);
        this.routes = new IdempotentRoutes(beans, environment);
        // After the post-processor for @Validated, which appends its advice: an invalid request must not reach ours.
        setOrder(LOWEST_PRECEDENCE);
    }

    IdempotentRoutes routes() {
        return routes;
    }

    @Override
    protected Map<Layer, MethodInterceptor> adviceFor(AnnotatedMethod<Idempotent> method) {
        return Map.of(
                Layer.DURABLE_ONCE, routes.declare(method), Layer.TIMEOUT, IdempotentExchange::dropAnswerOnFailure);
    }

    /** The whole request already runs under the caller's key. */
    @Override
    protected boolean covers(AnnotatedMethod<Idempotent> caller, AnnotatedMethod<Idempotent> callee) {
        return true;
    }

    @Override
    public void afterSingletonsInstantiated() {
        super.afterSingletonsInstantiated();
        if (!routes.isEmpty()) {
            routes.open();
            beans().getBean(OnceRunner.class).verifyStore();
        }
    }
}
