package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.ImportHttpServices;

class HttpServiceGroupsSpring7Test {

    interface Quotes {
        @GetExchange("/long")
        String quote();
    }

    @Configuration(proxyBeanMethods = false)
    @ImportHttpServices(group = "supplier", types = Quotes.class)
    static class Services {

        @Bean
        RestClientHttpServiceGroupConfigurer tenant() {
            return groups -> groups.forEachClient((group, builder) -> builder.defaultHeader("Tenant", "north"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http-components", "jetty", "reactor", "jdk", "simple"})
    void aGroupsClientIsStoppedAndKeepsItsSettings(String factory) throws Exception {
        try (StallingServer server = new StallingServer(true)) {
            BootClients.application(factory)
                    .withUserConfiguration(Services.class)
                    .withPropertyValues(
                            "spring.http.serviceclient.supplier.base-url=" + server.uri(""),
                            "spring.http.serviceclient.supplier.ssl.bundle=loopback")
                    .run(context -> Stall.assertStops(server, context.getBean(Quotes.class)::quote));

            assertThat(server.requests).singleElement().asString().contains("tenant: north");
        }
    }
}
