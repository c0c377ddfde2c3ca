package dev.extrafun.spring.http;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** A response's body, whose reads are steps of its call. */
final class StoppableInputStream extends InputStream {

    private final InputStream body;
    private final Closeable response;
    private final StoppableCall call;

    /** After an abort, closing this stream closes {@code response} instead. */
    StoppableInputStream(InputStream body, Closeable response, StoppableCall call) {
        this.body = body;
        this.response = response;
        this.call = call;
    }

    @Override
    public int read() throws IOException {
        return noticeEnd(call.run(body::read));
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        return noticeEnd(call.run(() -> body.read(buffer, offset, length)));
    }

    @Override
    public int available() throws IOException {
        return call.run(body::available);
    }

    @Override
    public boolean markSupported() {
        return body.markSupported();
    }

    @Override
    public void mark(int readLimit) {
        body.mark(readLimit);
    }

    @Override
    public void reset() throws IOException {
        body.reset();
    }

    @Override
    public void close() throws IOException {
        call.close(call.isAborted() ? response::close : body::close);
    }

    /** Some clients report an abort as the end of the body, and half a body must not pass for the whole. */
    private int noticeEnd(int result) throws IOException {
        if (result < 0) {
            call.end();
            call.throwIfAborted();
        }
        return result;
    }
}
