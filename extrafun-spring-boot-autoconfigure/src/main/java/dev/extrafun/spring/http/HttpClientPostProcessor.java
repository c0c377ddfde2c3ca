package dev.extrafun.spring.http;

import java.util.Set;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/**
 * Makes Boot's client builders, and request factories that are beans, stoppable. Boot's builder of request factories is
 * left alone, because applications inject and customize it by its final class.
 */
final class HttpClientPostProcessor implements BeanPostProcessor {

    private static final Set<String> REST_TEMPLATE_BUILDERS = Set.of(
            "org.springframework.boot.restclient.RestTemplateBuilder",
            "org.springframework.boot.web.client.RestTemplateBuilder");

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        try {
            if (bean instanceof RestClient.Builder builder) {
                return RestClientBuilders.wrap(builder);
            }
            if (bean instanceof ClientHttpRequestFactory factory) {
                Object stoppable = RequestFactories.wrapKeepingClass(factory);
                return bean.getClass().isInstance(stoppable) ? stoppable : bean;
            }
            return REST_TEMPLATE_BUILDERS.contains(bean.getClass().getName()) ? RestTemplateBuilders.wrap(bean) : bean;
        } catch (IllegalStateException unknownVersion) {
            RequestFactories.warnNotStoppable(bean, unknownVersion);
            return bean;
        }
    }
}
