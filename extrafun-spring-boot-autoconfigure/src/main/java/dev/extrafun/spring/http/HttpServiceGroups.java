package dev.extrafun.spring.http;

import org.springframework.context.annotation.Lazy;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;

/** Makes the clients of {@code @ImportHttpServices} stoppable, after the other configurers. It needs Spring 7. */
@Lazy
final class HttpServiceGroups implements RestClientHttpServiceGroupConfigurer {

    @Override
    public void configureGroups(Groups<RestClient.Builder> groups) {
        groups.forEachClient((group, builder) -> {
            RestClientBuilders.wrapFactoryOf(builder);
        });
    }
}
