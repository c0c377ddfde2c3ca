package dev.extrafun.spring.web;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayOutputStream;

/** The body of a response in memory, up to a limit. */
final class HeldBody extends ServletOutputStream {

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    private final int limit;
    private boolean overflowed;

    HeldBody(int limit) {
        this.limit = limit;
    }

    @Override
    public void write(int value) {
        reserve(1);
        bytes.write(value);
    }

    @Override
    public void write(byte[] source, int offset, int length) {
        reserve(length);
        bytes.write(source, offset, length);
    }

    @Override
    public boolean isReady() {
        return true;
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        throw new IllegalStateException("An @Idempotent handler cannot write asynchronously");
    }

    boolean hasOverflowed() {
        return overflowed;
    }

    /** Throws if a write was refused, since the writer may have swallowed that. */
    byte[] toByteArray() {
        reserve(0);
        return bytes.toByteArray();
    }

    void clear() {
        bytes.reset();
        overflowed = false;
    }

    private void reserve(int length) {
        overflowed |= length > limit - bytes.size();
        if (overflowed) {
            throw new IllegalStateException("The response of an @Idempotent handler is larger than " + limit
                    + " bytes. Return less, such as a link, or raise extrafun.web.max-response-size");
        }
    }
}
