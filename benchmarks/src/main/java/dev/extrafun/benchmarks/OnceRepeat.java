package dev.extrafun.benchmarks;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import org.aopalliance.intercept.MethodInterceptor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;

/** A repeat call through a class proxy. Each benchmark builds only the context that it calls. */
public class OnceRepeat extends Micro {

    private String id = "order-1234";

    @Benchmark
    public String ours(Ours state) {
        return state.service.plain();
    }

    @Benchmark
    public String oursKeyed(Ours state) {
        return state.service.keyed(id);
    }

    @Benchmark
    public String oursWithMetrics(Counted state) {
        return state.service.plain();
    }

    @Benchmark
    public String cacheable(Cached state) {
        return state.service.plain();
    }

    @Benchmark
    public String cacheableKeyed(Cached state) {
        return state.service.keyed(id);
    }

    @Benchmark
    public String floor(EmptyAdvice state) {
        return state.service.plain();
    }

    /** A context applies only the annotation that it has switched on. */
    public static class Service {

        @Once
        @Cacheable(cacheNames = "plain", sync = true)
        public String plain() {
            return "done";
        }

        @Once(key = "#id")
        @Cacheable(cacheNames = "keyed", key = "#id", sync = true)
        public String keyed(String id) {
            return id;
        }
    }

    @State(Scope.Benchmark)
    public static class Ours {
        final Service service = serviceIn(WithOnce.class);
    }

    @State(Scope.Benchmark)
    public static class Counted {
        final Service service = serviceIn(CountingRunner.class, WithOnce.class);
    }

    @State(Scope.Benchmark)
    public static class Cached {
        final Service service = serviceIn(WithCaffeine.class);
    }

    @State(Scope.Benchmark)
    public static class EmptyAdvice {

        final Service service;

        public EmptyAdvice() {
            ProxyFactory proxy = new ProxyFactory(new Service());
            // Like a replay, it does not go on to the method.
            proxy.addAdvice((MethodInterceptor) call -> "done");
            service = (Service) proxy.getProxy();
        }
    }

    @ImportAutoConfiguration(OnceAutoConfiguration.class)
    static class WithOnce {}

    static class CountingRunner {
        @Bean
        OnceRunner runner() {
            return OnceRunner.builder().recordCounts(true).build();
        }
    }

    @EnableCaching(proxyTargetClass = true)
    static class WithCaffeine {
        @Bean
        CaffeineCacheManager cacheManager() {
            return new CaffeineCacheManager("plain", "keyed");
        }
    }

    private static Service serviceIn(Class<?>... configuration) {
        var context = new AnnotationConfigApplicationContext();
        context.register(configuration);
        context.register(Service.class);
        context.refresh();
        Service service = context.getBean(Service.class);
        if (service.getClass() == Service.class) {
            throw new IllegalStateException("The service has no proxy, so nothing would be measured");
        }
        return service;
    }
}
