package dev.extrafun.store.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The content of one key's file: a line of fields, then the result. Times are milliseconds since 1970.
 *
 * @param leaseUntil null once the key is done
 * @param expiresAt null for never
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ClaimFile(
        String owner,
        @Nullable String fingerprint,
        @Nullable Long leaseUntil,
        @Nullable Long expiresAt,
        byte[] result) {

    static final int MAX_HEADER_SIZE = 256;

    private static final String FORMAT = "extrafun-once 1";
    private static final String NONE = "-";

    // A byte-order mark and a carriage return are what an editor or git may have added.
    private static final Pattern HEADER = Pattern.compile("(?:\u00ef\u00bb\u00bf)?" + FORMAT
            + " owner=([0-9a-f]{32}) fingerprint=([0-9a-f]{64}|-) lease=([0-9]{1,18}|-) expires=([0-9]{1,18}|-)\r?\n");

    static ClaimFile running(Claim claim, long now) {
        long until = now + claim.lease().toMillis();
        return new ClaimFile(claim.owner(), claim.fingerprint(), until, expiry(claim, until), new byte[0]);
    }

    static ClaimFile done(Claim claim, byte[] result, long now) {
        return new ClaimFile(claim.owner(), claim.fingerprint(), null, expiry(claim, now), result);
    }

    static ClaimFile parse(byte[] content, Path file) {
        Matcher header = HEADER.matcher(new String(content, 0, Math.min(content.length, MAX_HEADER_SIZE), ISO_8859_1));
        if (!header.lookingAt()) {
            throw new StoreException(
                    file + " is damaged, or in a format that only a newer extrafun knows.",
                    "Upgrade, restore the file, or delete it to let its key run again.",
                    null);
        }
        return new ClaimFile(
                header.group(1),
                header.group(2).equals(NONE) ? null : header.group(2),
                time(header.group(3)),
                time(header.group(4)),
                Arrays.copyOfRange(content, header.end(), content.length));
    }

    byte[] toBytes() {
        byte[] header = (FORMAT + " owner=" + owner + " fingerprint=" + Objects.toString(fingerprint, NONE) + " lease="
                        + Objects.toString(leaseUntil, NONE) + " expires=" + Objects.toString(expiresAt, NONE) + "\n")
                .getBytes(ISO_8859_1);
        byte[] content = Arrays.copyOf(header, header.length + result.length);
        System.arraycopy(result, 0, content, header.length, result.length);
        return content;
    }

    boolean isDone() {
        return leaseUntil == null;
    }

    boolean isRunningFor(Claim claim) {
        return !isDone() && owner.equals(claim.owner());
    }

    boolean isLeased(long now) {
        return leaseUntil != null && leaseUntil > now;
    }

    boolean isExpired(long now) {
        return expiresAt != null && expiresAt <= now;
    }

    private static @Nullable Long expiry(Claim claim, long from) {
        return claim.ttl() == null ? null : from + claim.ttl().toMillis();
    }

    private static @Nullable Long time(String field) {
        return field.equals(NONE) ? null : Long.valueOf(field);
    }
}
