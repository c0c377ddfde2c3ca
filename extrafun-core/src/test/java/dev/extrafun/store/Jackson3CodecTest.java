package dev.extrafun.store;

class Jackson3CodecTest extends JsonCodecContract {

    @Override
    Jackson jackson() {
        return new Jackson3();
    }
}
