package dev.extrafun.spring.web;

import static dev.extrafun.spring.support.ConfigurationException.requireProperty;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings for Spring MVC.
 *
 * @param idempotencyHeader The request header that carries the key of an idempotent endpoint.
 * @param maxRequestSize The largest body that an idempotent endpoint accepts. Multipart requests have Boot's limits instead.
 * @param maxResponseSize The largest body that an idempotent endpoint may answer with.
 * @param problemDetails Whether extrafun's exceptions become problem details where the application does not handle them.
 */
@ConfigurationProperties("extrafun.web")
record WebProperties(
        @DefaultValue("Idempotency-Key") String idempotencyHeader,
        @DefaultValue("2MB") DataSize maxRequestSize,
        @DefaultValue("2MB") DataSize maxResponseSize,
        @DefaultValue("true") boolean problemDetails) {

    private static final DataSize LARGEST_BODY = DataSize.ofMegabytes(256);

    WebProperties {
        requireProperty(
                idempotencyHeader.matches("[A-Za-z0-9._-]+"),
                "extrafun.web.idempotency-header",
                idempotencyHeader,
                "the name of a header, such as X-Request-Id");
        requireBodySize("extrafun.web.max-request-size", maxRequestSize);
        requireBodySize("extrafun.web.max-response-size", maxResponseSize);
    }

    int maxRequestBytes() {
        return (int) maxRequestSize.toBytes();
    }

    int maxResponseBytes() {
        return (int) maxResponseSize.toBytes();
    }

    private static void requireBodySize(String property, DataSize size) {
        requireProperty(
                size.toBytes() > 0 && size.compareTo(LARGEST_BODY) <= 0, property, size, "a size from 1B to 256MB");
    }
}
