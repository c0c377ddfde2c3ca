package dev.extrafun.lazy;

/**
 * One loader's counts at one moment.
 *
 * @param id the loader's id
 * @param keyed whether it is served per key
 * @param known whether its value is at hand; always false for a keyed loader, whose values the resolver does not keep
 * @param loads how often it returned a value
 * @param failures how often it threw or ran out of time, or a refresh found no worker
 */
public record LoaderStats(String id, boolean keyed, boolean known, long loads, long failures) {}
