package dev.extrafun.internal.json;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class Jackson3NodeTest extends JsonNodeContract {

    record Holder(JsonNode node) {}

    @Override
    JacksonVersion version() {
        return JacksonVersion.THREE;
    }

    @Override
    Record holding(Object plain) {
        return new Holder(JsonMapper.shared().valueToTree(plain));
    }

    @Override
    Record holding(float number, byte[] bytes) {
        return new Holder(JsonMapper.shared().createArrayNode().add(number).add(bytes));
    }

    @Override
    Record holdingNoNode() {
        return new Holder(null);
    }
}
