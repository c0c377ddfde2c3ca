package dev.extrafun.once;

import static dev.extrafun.once.FingerprintsTest.digest;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class Jackson3FingerprintTest {

    @Test
    void aTreeHasTheSameDigestInBothJacksons() throws Exception {
        String json = "{\"a\": [1, 2.5, \"text\", true, null], \"b\": {\"c\": null}}";

        assertThat(digest(new JsonMapper().readTree(json)))
                .isEqualTo(digest(new ObjectMapper().readTree(json)))
                .isNotEqualTo(digest(new JsonMapper().readTree(json.replace("text", "other"))));
    }
}
