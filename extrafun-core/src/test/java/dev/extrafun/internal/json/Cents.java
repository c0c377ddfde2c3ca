package dev.extrafun.internal.json;

import com.fasterxml.jackson.databind.util.StdConverter;
import java.io.IOException;
import java.math.BigDecimal;

/** Conversions between cents and euros, as an API has them, for each Jackson. */
final class Cents {

    private Cents() {}

    static final class ToEuros2 extends StdConverter<BigDecimal, BigDecimal> {
        @Override
        public BigDecimal convert(BigDecimal cents) {
            return cents.movePointLeft(2);
        }
    }

    static final class ToEuros3 extends tools.jackson.databind.util.StdConverter<BigDecimal, BigDecimal> {
        @Override
        public BigDecimal convert(BigDecimal cents) {
            return cents.movePointLeft(2);
        }
    }

    static final class FromEuros2 extends StdConverter<BigDecimal, BigDecimal> {
        @Override
        public BigDecimal convert(BigDecimal euros) {
            return euros.movePointRight(2);
        }
    }

    static final class FromEuros3 extends tools.jackson.databind.util.StdConverter<BigDecimal, BigDecimal> {
        @Override
        public BigDecimal convert(BigDecimal euros) {
            return euros.movePointRight(2);
        }
    }

    static final class AsText2 extends com.fasterxml.jackson.databind.JsonSerializer<Object> {
        @Override
        public void serialize(
                Object value,
                com.fasterxml.jackson.core.JsonGenerator out,
                com.fasterxml.jackson.databind.SerializerProvider context)
                throws IOException {
            out.writeString("about " + value);
        }
    }

    static final class AsText3 extends tools.jackson.databind.ValueSerializer<Object> {
        @Override
        public void serialize(
                Object value,
                tools.jackson.core.JsonGenerator out,
                tools.jackson.databind.SerializationContext context) {
            out.writeString("about " + value);
        }
    }
}
