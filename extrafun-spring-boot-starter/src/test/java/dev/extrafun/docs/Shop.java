package dev.extrafun.docs;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The application around the README's service. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import(Checkout.class)
class Shop {}
