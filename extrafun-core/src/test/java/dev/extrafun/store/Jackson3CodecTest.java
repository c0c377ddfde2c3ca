package dev.extrafun.store;

import dev.extrafun.internal.json.JacksonVersion;

class Jackson3CodecTest extends JsonCodecContract {

    @Override
    JacksonVersion jackson() {
        return JacksonVersion.THREE;
    }
}
