package dev.extrafun.spring.web;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;

/** A Boot application on a loopback port. To start quickly, it leaves out the auto-configurations that it does not name. */
final class Node implements AutoCloseable {

    static final String MVC = "extrafun|Aop|Jackson|HttpMessageConverters|Validation|Tomcat(Servlet)?WebServer"
            + "|ServletWebServerFactory|DispatcherServlet|\\.WebMvcAuto|ErrorMvc|HttpEncoding|Multipart|SecurityFilter"
            + "|PropertyPlaceholder|\\.TaskExecution";
    static final String JDBC = MVC + "|DataSourceAuto|JdbcTemplate|TransactionManager|\\.TransactionAuto";
    static final String REDIS = MVC + "|\\.(Data)?RedisAuto";
    static final String JPA = JDBC + "|HibernateJpa|(SpringData|Data)Web";

    @EnableAutoConfiguration
    static class Application {}

    final ConfigurableApplicationContext context;

    Node(String autoConfigurations, List<Class<?>> beans, String... properties) {
        Pattern wanted = Pattern.compile(autoConfigurations);
        List<String> excluded = new ArrayList<>(
                ImportCandidates.load(AutoConfiguration.class, null).getCandidates());
        excluded.removeIf(wanted.asPredicate());
        context = new SpringApplicationBuilder(Application.class)
                .sources(beans.toArray(Class<?>[]::new))
                .registerShutdownHook(false)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        "extrafun.strict=true",
                        "extrafun.store.type=memory",
                        "extrafun.store.jdbc.initialize-schema=always",
                        "spring.autoconfigure.exclude=" + String.join(",", excluded))
                .properties(properties)
                .run();
    }

    int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    Call post(String path) {
        return new Call(port(), path);
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() {
        context.close();
    }
}
