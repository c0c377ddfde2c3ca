package dev.extrafun.internal.json;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.AccessorNamingStrategy;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedField;
import com.fasterxml.jackson.databind.introspect.AnnotationMap;
import com.fasterxml.jackson.databind.introspect.BasicClassIntrospector;
import com.fasterxml.jackson.databind.introspect.POJOPropertiesCollector;
import com.fasterxml.jackson.databind.introspect.POJOPropertyBuilder;
import com.fasterxml.jackson.databind.introspect.TypeResolutionContext;
import java.util.Map;

/** Shows Jackson 2, which knows one field for each name, the {@linkplain Classes#shadowedFields shadowed} ones too. */
final class Jackson2ShadowedFields extends BasicClassIntrospector {

    @Override
    protected POJOPropertiesCollector constructPropertyCollector(
            MapperConfig<?> config,
            AnnotatedClass members,
            JavaType type,
            boolean writing,
            AccessorNamingStrategy naming) {
        return new POJOPropertiesCollector(config, writing, type, members, naming) {
            @Override
            protected void _addFields(Map<String, POJOPropertyBuilder> properties) {
                super._addFields(properties);
                Classes.shadowedFields(type.getRawClass()).forEach((name, field) -> {
                    TypeResolutionContext owner = new TypeResolutionContext.Basic(
                            _config.getTypeFactory(),
                            type.findSuperType(field.getDeclaringClass()).getBindings());
                    _property(properties, name)
                            .addField(new AnnotatedField(owner, field, new AnnotationMap()), null, false, true, false);
                });
            }
        };
    }
}
