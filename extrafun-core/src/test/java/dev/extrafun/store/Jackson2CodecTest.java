package dev.extrafun.store;

class Jackson2CodecTest extends JsonCodecContract {

    @Override
    Jackson jackson() {
        return new Jackson2();
    }
}
