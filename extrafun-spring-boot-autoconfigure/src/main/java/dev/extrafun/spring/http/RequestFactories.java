package dev.extrafun.spring.http;

import dev.extrafun.spring.internal.Subclasses;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.util.Arrays;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopConfigException;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.NativeDetector;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;

/** Makes request factories stoppable. One that is so already, or that we do not know, is returned as it is. */
final class RequestFactories {

    private RequestFactories() {}

    static ClientHttpRequestFactory wrap(ClientHttpRequestFactory factory) {
        if (isStoppable(factory)) {
            return factory;
        }
        try {
            if (factory instanceof AbstractClientHttpRequestFactoryWrapper wrapper) {
                // Such as Spring's buffering factory. It cannot be subclassed, so it keeps its class only in this way.
                new PrivateField(AbstractClientHttpRequestFactoryWrapper.class, "requestFactory")
                        .set(wrapper, wrapKeepingClass(wrapper.getDelegate()));
                return wrapper;
            }
            FactoryAdapter adapter = adapterFor(factory);
            return adapter == null ? factory : new StoppableRequestFactory(factory, adapter);
        } catch (IllegalStateException | IllegalArgumentException | LinkageError unknownVersion) {
            warnNotStoppable(factory, unknownVersion);
            return factory;
        }
    }

    /**
     * Like {@link #wrap}, but keeps the factory's class where it can be subclassed. Applications cast a template's factory
     * to set a timeout, and a bean must keep its life cycle.
     */
    static ClientHttpRequestFactory wrapKeepingClass(ClientHttpRequestFactory factory) {
        if (isStoppable(factory)) {
            return factory;
        }
        ClientHttpRequestFactory wrapped = wrap(factory);
        if (!isStoppable(wrapped) || NativeDetector.inNativeImage() || !Subclasses.canProxy(factory.getClass())) {
            return wrapped;
        }
        ProxyFactory proxy = new ProxyFactory();
        proxy.setTarget(factory);
        proxy.setProxyTargetClass(true);
        proxy.addAdvice(new CreateStoppableRequests(wrapped));
        try {
            return (ClientHttpRequestFactory) proxy.getProxy(factory.getClass().getClassLoader());
        } catch (AopConfigException noSubclass) {
            return wrapped;
        }
    }

    static boolean isStoppable(ClientHttpRequestFactory factory) {
        if (factory instanceof StoppableRequestFactory) {
            return true;
        }
        if (factory instanceof AbstractClientHttpRequestFactoryWrapper wrapper) {
            return isStoppable(wrapper.getDelegate());
        }
        return factory instanceof Advised proxy
                && Arrays.stream(proxy.getAdvisors())
                        .anyMatch(advisor -> advisor.getAdvice() instanceof CreateStoppableRequests);
    }

    /** With a library that has changed inside, the application still has to start and make its calls. */
    static void warnNotStoppable(Object subject, Throwable cause) {
        System.getLogger(StoppableHttp.class.getName())
                .log(
                        Level.WARNING,
                        "A limit will not abort the HTTP calls of "
                                + subject.getClass().getName(),
                        cause);
    }

    /** An adapter is loaded only here, so only beside its library. */
    private static @Nullable FactoryAdapter adapterFor(ClientHttpRequestFactory factory) {
        if (factory instanceof JdkClientHttpRequestFactory) {
            return new JdkAdapter();
        }
        if (factory instanceof SimpleClientHttpRequestFactory) {
            return new UrlConnectionAdapter();
        }
        if (factory instanceof HttpComponentsClientHttpRequestFactory) {
            return new ApacheAdapter();
        }
        if (factory instanceof JettyClientHttpRequestFactory) {
            return new JettyAdapter();
        }
        return factory instanceof ReactorClientHttpRequestFactory ? new ReactorAdapter(factory) : null;
    }

    private record CreateStoppableRequests(ClientHttpRequestFactory stoppable) implements MethodInterceptor {

        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            @Nullable Object[] arguments = call.getArguments();
            if (call.getMethod().getName().equals("createRequest")
                    && arguments.length == 2
                    && arguments[0] instanceof URI uri
                    && arguments[1] instanceof HttpMethod method) {
                return stoppable.createRequest(uri, method);
            }
            return call.proceed();
        }
    }
}
