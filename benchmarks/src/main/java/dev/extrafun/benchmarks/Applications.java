package dev.extrafun.benchmarks;

import java.util.List;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;

/** Applications on Boot's defaults, with the starter and without it, side by side in one JVM. */
record Applications(String databaseUrl, WebApplicationType web) {

    @EnableAutoConfiguration
    static class Defaults {}

    ConfigurableApplicationContext withStarter(Class<?>... beans) {
        return start(beans, "extrafun.store.type=jdbc", "extrafun.store.jdbc.initialize-schema=always");
    }

    ConfigurableApplicationContext withoutStarter(Class<?>... beans) {
        List<String> ours = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.startsWith("dev.extrafun."))
                .toList();
        return start(beans, "spring.autoconfigure.exclude=" + String.join(",", ours));
    }

    private ConfigurableApplicationContext start(Class<?>[] beans, String... properties) {
        return new SpringApplicationBuilder(Defaults.class)
                .sources(beans)
                .web(web)
                .bannerMode(Banner.Mode.OFF)
                .properties(properties)
                .properties(
                        "spring.datasource.url=" + databaseUrl,
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.tomcat.max-keep-alive-requests=-1",
                        "logging.level.root=warn")
                .run();
    }
}
