package dev.extrafun.spring.http;

import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.util.ClassUtils;

/** Boot's own configuration of HTTP clients, under its names in Boot 4 and in Boot 3.5. */
final class BootClients {

    private BootClients() {}

    static ApplicationContextRunner application() {
        Class<?>[] boots = present(
                        "autoconfigure.ssl.SslAutoConfiguration",
                        "http.client.autoconfigure.HttpClientAutoConfiguration",
                        "http.client.autoconfigure.imperative.ImperativeHttpClientAutoConfiguration",
                        "http.client.autoconfigure.service.HttpServiceClientPropertiesAutoConfiguration",
                        "restclient.autoconfigure.RestClientAutoConfiguration",
                        "restclient.autoconfigure.RestTemplateAutoConfiguration",
                        "restclient.autoconfigure.service.HttpServiceClientAutoConfiguration",
                        "autoconfigure.http.client.HttpClientAutoConfiguration",
                        "autoconfigure.web.client.RestClientAutoConfiguration",
                        "autoconfigure.web.client.RestTemplateAutoConfiguration")
                .toArray(Class<?>[]::new);
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(boots))
                .withConfiguration(AutoConfigurations.of(StoppableHttpAutoConfiguration.class))
                .withPropertyValues(
                        "spring.ssl.bundle.jks.loopback.truststore.location=" + TestCertificate.LOCATION,
                        "spring.ssl.bundle.jks.loopback.truststore.password=" + TestCertificate.PASSWORD)
                .withPropertyValues(setting("connect-timeout=5m"))
                .withPropertyValues(setting("read-timeout=5m"));
    }

    static ApplicationContextRunner application(String factory) {
        return application()
                .withPropertyValues(
                        "spring.http.clients.imperative.factory=" + factory, "spring.http.client.factory=" + factory);
    }

    static String[] setting(String keyAndValue) {
        return new String[] {"spring.http.clients." + keyAndValue, "spring.http.client." + keyAndValue};
    }

    static Class<?> type(String inBoot4, String inBoot3) {
        return present(inBoot4, inBoot3).findFirst().orElseThrow();
    }

    private static Stream<Class<?>> present(String... names) {
        return Stream.of(names)
                .map(name -> "org.springframework.boot." + name)
                .filter(name -> ClassUtils.isPresent(name, null))
                .map(name -> ClassUtils.resolveClassName(name, null));
    }
}
