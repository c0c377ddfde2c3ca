package dev.extrafun.spring;

import ch.qos.logback.classic.LoggerContext;
import org.slf4j.LoggerFactory;
import org.springframework.util.ClassUtils;

/** Finds out whether Logback does the logging. Safe to load without Logback or SLF4J. */
final class Logback {

    private static final boolean PRESENT =
            ClassUtils.isPresent("ch.qos.logback.classic.LoggerContext", Logback.class.getClassLoader());

    private Logback() {}

    static boolean isInUse() {
        return PRESENT && LoggerFactory.getILoggerFactory() instanceof LoggerContext;
    }
}
