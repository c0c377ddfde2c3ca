package dev.extrafun.spring.recipes;

import dev.extrafun.spring.AutoConfigureExtraFun;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The application around a recipe. It is strict, so no recipe may contain a mistake that is reported. */
@AutoConfigureExtraFun
final class Recipes {

    private Recipes() {}

    static ApplicationContextRunner application(Class<?>... beans) {
        return new ApplicationContextRunner()
                .withUserConfiguration(Recipes.class)
                .withUserConfiguration(beans)
                .withPropertyValues("extrafun.strict=true");
    }

    /** Blocks like a client that turns an interrupt into an ordinary exception. */
    static <T> T hang(Class<T> result) {
        try {
            boolean unused = new CountDownLatch(1).await(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            throw new IllegalStateException("The connection was closed");
        }
        throw new AssertionError("Nothing interrupted the wait for a " + result.getSimpleName());
    }
}
