package dev.extrafun.store;

import java.util.HexFormat;
import java.util.Objects;

/** The bytes of a snapshot, with a tag that tells them from any other. The array is shared: do not change it. */
public final class StoredSnapshot {

    private final String tag;
    private final byte[] content;

    /** Pairs content with the tag that a store has kept for it. */
    public StoredSnapshot(String tag, byte[] content) {
        this.tag = Objects.requireNonNull(tag, "tag");
        this.content = Objects.requireNonNull(content, "content");
    }

    /** Tags content with its SHA-256, as 64 hexadecimal digits. */
    public static StoredSnapshot of(byte[] content) {
        return new StoredSnapshot(HexFormat.of().formatHex(Sha256.of(content)), content);
    }

    /** Returns what a write must name to replace this snapshot. */
    public String tag() {
        return tag;
    }

    /** Returns the bytes, which mean nothing to a store. */
    public byte[] content() {
        return content;
    }
}
