package dev.extrafun.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.DeserializationProblemHandler;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Tells the current {@link Reading} what Jackson 2 would drop or guess in silence. */
final class Jackson2Audit extends DeserializationProblemHandler {

    @Override
    public boolean handleUnknownProperty(
            DeserializationContext context, JsonParser in, JsonDeserializer<?> reader, Object owner, String name)
            throws IOException {
        in.skipChildren();
        Reading.current().noteDropped(owner, name, namesAround(in));
        return true;
    }

    @Override
    public Object handleWeirdNumberValue(DeserializationContext context, Class<?> type, Number number, String problem) {
        return handleWeirdStringValue(context, type, number.toString(), problem);
    }

    @Override
    public Object handleWeirdStringValue(DeserializationContext context, Class<?> type, String text, String problem) {
        return type.isEnum()
                ? Reading.current().noteOrdinal(type, text, namesAround(context.getParser()))
                : NOT_HANDLED;
    }

    private static List<String> namesAround(JsonParser in) {
        return Stream.iterate(in.getParsingContext(), Objects::nonNull, JsonStreamContext::getParent)
                .map(JsonStreamContext::getCurrentName)
                .filter(Objects::nonNull)
                .toList();
    }
}
