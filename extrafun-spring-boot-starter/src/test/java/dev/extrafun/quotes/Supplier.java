package dev.extrafun.quotes;

/** The slow service in the examples of the page on tasks. */
public interface Supplier {
    String quote(String part) throws InterruptedException;
}
