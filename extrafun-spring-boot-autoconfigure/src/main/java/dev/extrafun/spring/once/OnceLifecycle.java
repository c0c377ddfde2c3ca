package dev.extrafun.spring.once;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.support.ShutdownPhases;
import org.springframework.context.SmartLifecycle;

/** Purges only while the context runs. The runner itself closes with its bean, after the beans that use it. */
final class OnceLifecycle implements SmartLifecycle {

    private final OnceRunner runner;
    private volatile boolean running;

    OnceLifecycle(OnceRunner runner) {
        this.runner = runner;
    }

    @Override
    public void start() {
        runner.pausePurging(false);
        running = true;
    }

    @Override
    public void stop() {
        runner.pausePurging(true);
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return ShutdownPhases.TASKS;
    }
}
