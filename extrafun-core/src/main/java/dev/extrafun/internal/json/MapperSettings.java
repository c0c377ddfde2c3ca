package dev.extrafun.internal.json;

import java.util.List;

/**
 * What one mapper is built from.
 *
 * @param auditing whether it notes, in the current {@link Reading}, what it drops or takes for an ordinal
 * @param modules the user's Jackson modules
 */
record MapperSettings(MapperDialect dialect, boolean auditing, List<Object> modules) {

    boolean byFields() {
        return dialect == MapperDialect.FIELDS;
    }

    /** Whether {@link Constructors} and {@link ContainerField} have a say. */
    boolean guidesConstruction() {
        return dialect != MapperDialect.ANNOTATED_LITERALLY;
    }
}
