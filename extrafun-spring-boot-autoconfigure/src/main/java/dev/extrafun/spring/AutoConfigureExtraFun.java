package dev.extrafun.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/**
 * Brings all features into a test, on the memory store. A slice such as {@code @WebMvcTest} leaves out our
 * auto-configurations, so without this the annotations do nothing there.
 *
 * <p>The memory store replaces the one that the application's configuration names. To keep another, set {@code
 * extrafun.store.type} in the test's own {@code properties}.
 */
@Documented
@Inherited
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Import({AllFeaturesSelector.class, MemoryStoreForTests.class})
public @interface AutoConfigureExtraFun {}
