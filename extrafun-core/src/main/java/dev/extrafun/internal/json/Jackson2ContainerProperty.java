package dev.extrafun.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBuilder;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sets a {@link ContainerField} for Jackson 2. */
final class Jackson2ContainerProperty extends SettableBeanProperty.Delegating {

    private final ContainerField field;

    private Jackson2ContainerProperty(SettableBeanProperty plain, ContainerField field) {
        super(plain);
        this.field = field;
    }

    static void install(BeanDeserializerBuilder builder) {
        List<SettableBeanProperty> properties = new ArrayList<>();
        builder.getProperties().forEachRemaining(properties::add);
        for (SettableBeanProperty property : properties) {
            JavaType element = property.getType().getContentType();
            ContainerField field = element == null || property.getMember() == null
                    ? null
                    : ContainerField.of(property.getMember().getMember(), element.getRawClass());
            if (field != null) {
                builder.addOrReplaceProperty(new Jackson2ContainerProperty(property, field), true);
            }
        }
    }

    @Override
    protected SettableBeanProperty withDelegate(SettableBeanProperty plain) {
        return new Jackson2ContainerProperty(plain, field);
    }

    /** Makes Jackson keep the property's tokens until the owner has been constructed. */
    @Override
    public boolean isMerging() {
        return field.needsOwner();
    }

    @Override
    public void deserializeAndSet(JsonParser in, DeserializationContext context, Object owner) throws IOException {
        if (in.hasToken(JsonToken.VALUE_NULL)) {
            delegate.deserializeAndSet(in, context, owner);
            return;
        }
        Object empty = field.receptacle(owner);
        set(owner, empty == null ? delegate.deserialize(in, context) : delegate.deserializeWith(in, context, empty));
    }

    @Override
    public void set(Object owner, @Nullable Object stored) throws IOException {
        delegate.set(owner, field.refill(owner, stored));
    }

    @Override
    public Object setAndReturn(Object owner, @Nullable Object stored) throws IOException {
        return delegate.setAndReturn(owner, field.refill(owner, stored));
    }
}
