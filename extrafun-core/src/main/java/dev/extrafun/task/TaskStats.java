package dev.extrafun.task;

/**
 * A runner's counts at one moment. The outcomes cover tasks and {@code within} calls, and stay zero without {@link
 * TaskRunner.Builder#recordStats()}.
 *
 * @param succeeded ended with a result
 * @param failed ended with the body's exception
 * @param cancelled were cancelled
 * @param expired ran out of time
 * @param rejected met a full queue or a closed runner
 * @param running tasks on a worker now
 * @param queued tasks waiting for a worker now
 * @param overdue bodies still running now, although they expired or were cancelled
 */
public record TaskStats(
        long succeeded,
        long failed,
        long cancelled,
        long expired,
        long rejected,
        int running,
        int queued,
        int overdue) {}
