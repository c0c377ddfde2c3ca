package dev.extrafun.internal.json;

/** The ways in which a mapper can see the user's classes. */
enum MapperDialect {

    /** Format 1: Jackson's annotations apply. */
    ANNOTATED,

    /**
     * Format 1 with {@code READ_ONLY} properties skipped, and with the constructors and containers that Jackson chooses by
     * itself. It reads what {@link #ANNOTATED} cannot, such as a read-only property whose type has no way back from JSON.
     */
    ANNOTATED_LITERALLY,

    /** Format 2: every field as it is, without the annotations that only shape an API's input or output. */
    FIELDS
}
