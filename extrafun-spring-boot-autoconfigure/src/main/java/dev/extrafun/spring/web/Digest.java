package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** SHA-256 over a series of fields. Each is preceded by its length, so that two cannot run together. */
final class Digest {

    private final MessageDigest sha256 = newSha256();

    /** The digest of a whole stream, which is never held in memory. */
    static byte[] of(InputStream content) throws IOException {
        MessageDigest sha256 = newSha256();
        content.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), sha256));
        return sha256.digest();
    }

    Digest add(String text) {
        return add(text.getBytes(UTF_8));
    }

    Digest add(byte[] field) {
        sha256.update(ByteBuffer.allocate(Integer.BYTES).putInt(field.length).array());
        sha256.update(field);
        return this;
    }

    byte[] finish() {
        return sha256.digest();
    }

    private static MessageDigest newSha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This JDK lacks SHA-256", e);
        }
    }
}
