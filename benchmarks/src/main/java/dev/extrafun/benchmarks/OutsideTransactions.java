package dev.extrafun.benchmarks;

import dev.extrafun.benchmarks.Turns.Entrant;

/** The methods of {@link Durable} in turns. */
final class OutsideTransactions {

    private OutsideTransactions() {}

    public static void main(String[] args) throws Exception {
        Durable once = new Durable();
        once.start();
        try {
            Turns.compare(
                    "A first call",
                    150,
                    100,
                    new Entrant("an insert and an update", once::floor),
                    new Entrant("ours", once::ours),
                    new Entrant("ShedLock", once::shedLock));
            Turns.compare(
                    "A first call with a ttl",
                    150,
                    100,
                    new Entrant("the same with an expiry index", once::floorWithExpiry),
                    new Entrant("ours", once::oursWithTtl));
            Turns.compare(
                    "A repeat",
                    150,
                    100,
                    new Entrant("ShedLock's refusal", once::shedLockRefusal),
                    new Entrant("ours", once::oursRepeat));
        } finally {
            once.stop();
        }
    }
}
