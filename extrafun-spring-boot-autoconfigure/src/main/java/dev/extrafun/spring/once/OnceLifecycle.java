package dev.extrafun.spring.once;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.support.ShutdownPhases;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.SmartLifecycle;

/** Purges only while the context runs. The runner itself closes with its bean, after the beans that use it. */
final class OnceLifecycle implements SmartLifecycle {

    private final ConfigurableListableBeanFactory beans;
    private volatile boolean running;

    OnceLifecycle(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void start() {
        setRunning(true);
    }

    @Override
    public void stop() {
        setRunning(false);
    }

    private void setRunning(boolean running) {
        beans.getBean(OnceRunner.class).pausePurging(!running);
        this.running = running;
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
