package dev.extrafun.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;

class Jackson2NodeTest extends JsonNodeContract {

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    record Holder(JsonNode node) {}

    @Override
    JacksonVersion version() {
        return JacksonVersion.TWO;
    }

    @Override
    Record holding(Object plain) {
        return new Holder(MAPPER.valueToTree(plain));
    }

    @Override
    Record holding(float number, byte[] bytes) {
        return new Holder(MAPPER.createArrayNode().add(number).add(bytes));
    }

    @Override
    Record holdingNoNode() {
        return new Holder(null);
    }
}
