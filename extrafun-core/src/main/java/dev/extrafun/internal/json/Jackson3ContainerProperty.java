package dev.extrafun.internal.json;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.SettableBeanProperty;

/** Sets a {@link ContainerField} for Jackson 3. */
final class Jackson3ContainerProperty extends SettableBeanProperty.Delegating {

    private final ContainerField field;

    private Jackson3ContainerProperty(SettableBeanProperty plain, ContainerField field) {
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
                builder.addOrReplaceProperty(new Jackson3ContainerProperty(property, field), true);
            }
        }
    }

    @Override
    protected SettableBeanProperty withDelegate(SettableBeanProperty plain) {
        return new Jackson3ContainerProperty(plain, field);
    }

    /** Makes Jackson keep the property's tokens until the owner has been constructed. */
    @Override
    public boolean isMerging() {
        return field.needsOwner();
    }

    @Override
    public void deserializeAndSet(JsonParser in, DeserializationContext context, Object owner) {
        if (in.hasToken(JsonToken.VALUE_NULL)) {
            delegate.deserializeAndSet(in, context, owner);
            return;
        }
        Object empty = field.receptacle(owner);
        set(
                context,
                owner,
                empty == null ? delegate.deserialize(in, context) : delegate.deserializeWith(in, context, empty));
    }

    @Override
    public void set(DeserializationContext context, Object owner, @Nullable Object stored) {
        delegate.set(context, owner, field.refill(owner, stored));
    }

    @Override
    public Object setAndReturn(DeserializationContext context, Object owner, @Nullable Object stored) {
        return delegate.setAndReturn(context, owner, field.refill(owner, stored));
    }
}
