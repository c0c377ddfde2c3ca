package dev.extrafun.store;

import dev.extrafun.internal.json.JacksonVersion;

class Jackson2CodecTest extends JsonCodecContract {

    @Override
    JacksonVersion jackson() {
        return JacksonVersion.TWO;
    }
}
