package dev.extrafun.internal.json;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.DeserializationProblemHandler;

/** Tells the current {@link Reading} what Jackson 3 would drop or guess in silence. */
final class Jackson3Audit extends DeserializationProblemHandler {

    @Override
    public boolean handleUnknownProperty(
            DeserializationContext context, JsonParser in, ValueDeserializer<?> reader, Object owner, String name) {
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
        return Stream.iterate(in.streamReadContext(), Objects::nonNull, TokenStreamContext::getParent)
                .map(TokenStreamContext::currentName)
                .filter(Objects::nonNull)
                .toList();
    }
}
