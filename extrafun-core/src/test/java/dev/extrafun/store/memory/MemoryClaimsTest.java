package dev.extrafun.store.memory;

import dev.extrafun.store.ClaimStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;

class MemoryClaimsTest extends ClaimStoreContract {

    @Override
    protected Store open(StoreSettings settings) {
        return new MemoryStore();
    }

    @Override
    protected void loadFrozenRecords() {
        throw new UnsupportedOperationException("Memory has no stored form");
    }

    /** Not a test here, since it lacks the annotation. */
    @Override
    protected void recordsOfTheFirstFormatOpenAndALaterFormatIsLeftAlone() {}
}
