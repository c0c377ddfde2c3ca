package dev.extrafun.once;

/**
 * What the calls of one operation came to in this process. All zero unless the runner {@linkplain
 * OnceRunner.Builder#recordCounts records counts}.
 *
 * @param runs bodies started, whether they succeeded or not
 * @param replays calls answered with an earlier call's result
 * @param waits calls that found their key held by another, whatever came of them
 * @param mismatches calls refused for their fingerprint
 */
public record OnceCounts(long runs, long replays, long waits, long mismatches) {}
