package dev.extrafun.task;

/** What a {@link TaskRunner} or one of its views applies to each call. */
record Options(Ledger ledger, String name, boolean interrupt, boolean deferred, boolean detached, boolean onWorker) {

    static Options defaults(Ledger ledger) {
        return new Options(ledger, "task", true, false, false, false);
    }

    Options named(String newName) {
        return new Options(ledger, newName, interrupt, deferred, detached, onWorker);
    }

    Options withoutInterrupt() {
        return new Options(ledger, name, false, deferred, detached, onWorker);
    }

    Options asDeferred() {
        return new Options(ledger, name, interrupt, true, detached, onWorker);
    }

    Options asDetached() {
        return new Options(ledger, name, interrupt, deferred, true, onWorker);
    }

    Options asOnWorker() {
        return new Options(ledger, name, interrupt, deferred, detached, true);
    }
}
