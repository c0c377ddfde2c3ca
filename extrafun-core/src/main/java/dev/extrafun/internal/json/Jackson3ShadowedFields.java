package dev.extrafun.internal.json;

import java.util.Map;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AccessorNamingStrategy;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotationMap;
import tools.jackson.databind.introspect.BasicClassIntrospector;
import tools.jackson.databind.introspect.POJOPropertiesCollector;
import tools.jackson.databind.introspect.POJOPropertyBuilder;
import tools.jackson.databind.introspect.TypeResolutionContext;

/** Shows Jackson 3, which knows one field for each name, the {@linkplain Classes#shadowedFields shadowed} ones too. */
final class Jackson3ShadowedFields extends BasicClassIntrospector {

    Jackson3ShadowedFields() {}

    private Jackson3ShadowedFields(MapperConfig<?> config) {
        super(config);
    }

    @Override
    public BasicClassIntrospector forOperation(MapperConfig<?> config) {
        return new Jackson3ShadowedFields(config);
    }

    @Override
    protected POJOPropertiesCollector constructPropertyCollector(
            JavaType type, AnnotatedClass members, boolean writing, AccessorNamingStrategy naming) {
        return new POJOPropertiesCollector(_config, writing, type, members, naming) {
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
