package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.testing.Signal;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Which class loader an application's code sees on our threads, and that we let go of it. */
class ClassLoaderTest extends RunnerTestBase {

    private final ClassLoader application = new ClassLoader("application", contextLoader()) {};

    private static ClassLoader contextLoader() {
        return Thread.currentThread().getContextClassLoader();
    }

    private static <T> T under(ClassLoader loader, Callable<T> body) throws Exception {
        ClassLoader usual = contextLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            return body.call();
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    /** Expires a task when its hook and its callback are in place, and checks the loader that both see. */
    private void assertHookAndCallbackSee(ClassLoader expected, Starter starter) throws Exception {
        CompletableFuture<ClassLoader> ofHook = new CompletableFuture<>();
        TimeoutTask<Object> task = starter.start(() -> {
            TaskContext.current().onCancel(() -> ofHook.complete(contextLoader()));
            return startAndHang();
        });
        CompletableFuture<ClassLoader> ofCallback =
                task.toCompletableFuture().handle((value, failure) -> contextLoader());
        started.await();

        OffloadPool.CALLBACKS.execute(((Scope) task)::expire);

        assertThat(ofHook).succeedsWithin(Signal.PATIENCE).isSameAs(expected);
        assertThat(ofCallback).succeedsWithin(Signal.PATIENCE).isSameAs(expected);
    }

    private interface Starter {
        TimeoutTask<Object> start(Callable<Object> body);
    }

    @Test
    void hooksAndCallbacksGetTheRunnersLoader() throws Exception {
        TaskRunner own = under(application, () -> runner(TaskRunner.builder()));

        assertHookAndCallbackSee(application, body -> own.withTimeout(LONG, body));
    }

    @Test
    void theStaticMethodsServeEachCallerWithItsOwnLoader() throws Exception {
        assertThat(Tasks.withCancel(ClassLoaderTest::contextLoader).fetch()).isSameAs(contextLoader());

        under(application, () -> {
            assertThat(Tasks.withCancel(ClassLoaderTest::contextLoader).fetch()).isSameAs(application);
            assertHookAndCallbackSee(application, body -> Tasks.withTimeout(LONG, body));
            return null;
        });
    }

    @Test
    void aThreadThatRanALimitDoesNotKeepTheLibrarysLoader() throws Exception {
        WeakReference<ClassLoader> undeployed = deployUseAndUndeploy();

        await().atMost(Signal.PATIENCE).until(() -> {
            System.gc();
            return undeployed.refersTo(null);
        });
    }

    /** This thread stands for a servlet container's, which outlives the application that brought the library along. */
    private static WeakReference<ClassLoader> deployUseAndUndeploy() throws Exception {
        URL[] classes = {locationOf(TaskRunner.class), locationOf(Deployed.class)};
        try (URLClassLoader loader = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
            ((Runnable) loader.loadClass(Deployed.class.getName())
                            .getConstructor()
                            .newInstance())
                    .run();
            return new WeakReference<>(loader);
        }
    }

    private static URL locationOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    public static final class Deployed implements Runnable {

        @Override
        public void run() {
            try (TaskRunner runner = TaskRunner.builder().build()) {
                runner.runWithin(Duration.ofHours(1), TaskContext.current()::checkpoint);
            }
        }
    }
}
