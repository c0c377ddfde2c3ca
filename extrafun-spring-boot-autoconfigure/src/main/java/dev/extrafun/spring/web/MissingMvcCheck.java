package dev.extrafun.spring.web;

import dev.extrafun.spring.support.AdvisingPostProcessor;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.Layer;
import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.core.env.Environment;

/** Refuses {@link Idempotent} in a web application on another stack, such as WebFlux or Jersey, where it would do nothing. */
final class MissingMvcCheck extends AdvisingPostProcessor<Idempotent> {

    private static final long serialVersionUID = 1L;

    MissingMvcCheck(Environment environment) {
        super(Idempotent.class, environment);
    }

    @Override
    protected Map<Layer, MethodInterceptor> adviceFor(AnnotatedMethod<Idempotent> method) {
        throw method.mistake(
                "the application does not run on Spring MVC",
                "Read the key in the handler, and pass it to a service method with @Once(durable = true).");
    }
}
