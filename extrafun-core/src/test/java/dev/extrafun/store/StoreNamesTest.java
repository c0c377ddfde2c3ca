package dev.extrafun.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;

class StoreNamesTest {

    @Test
    void theMappingIsFrozen() {
        assertThat(StoreNames.portable("order-desk_2")).isEqualTo("order-desk_2");
        assertThat(StoreNames.portable("orderStats")).isEqualTo("orderStats~f48a5addbac54b5c202aa1c1aeed9227");
        assertThat(StoreNames.portable("../x")).isEqualTo("___x~293b816a95d0d8272e59e5243bb072cd");
        assertThat(StoreNames.portable("nul")).isEqualTo("nul~ee30ca512a8aceaa0a27c0c31cbf969d");
    }

    @Test
    void awkwardNamesBecomeShortPlainAndDistinctInAnyCase() {
        assertThat(SnapshotStoreContract.AWKWARD_NAMES)
                .map(StoreNames::portable)
                .allMatch(name -> name.matches("[A-Za-z0-9_~][A-Za-z0-9_~-]{0,63}"))
                .map(name -> name.toLowerCase(Locale.ROOT))
                .doesNotHaveDuplicates();
    }
}
