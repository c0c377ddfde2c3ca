package dev.extrafun.spring.internal.jdbc;

/** What a stop does to SQL. */
enum CancelMode {

    /** The default: a stop that interrupts cancels the executing statement, and later statements run. */
    EXECUTING_STATEMENT,

    /** With {@code cancel-jdbc: true}: any stop cancels the executing statement, and later statements are refused. */
    ALSO_LATER_STATEMENTS
}
