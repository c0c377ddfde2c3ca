package dev.extrafun.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.CharConversionException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text by the rules in {@link Texts}. */
final class Decoding {

    /** UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
    private static final List<Charset> MARKED =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_8, UTF_16LE, UTF_16BE);

    /**
     * In UTF-16, the letters of the scripts from Greek to Mongolian have a high byte in this range, which UTF-8
     * reads as a control character. The controls outside it are left alone: they serve as separators and for colours.
     */
    private static final int FIRST_SCRIPT_BYTE = 0x03;

    private static final int LAST_SCRIPT_BYTE = 0x18;

    private Decoding() {}

    static String decode(byte[] bytes, @Nullable Charset given, String name) throws CharConversionException {
        for (Charset charset : MARKED) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
                return decode(
                        bytes,
                        mark.length,
                        charset,
                        name,
                        "Its byte-order mark declares that encoding, so it is damaged or cut short, and even"
                                + " Texts.read(source, charset) follows the mark; save it again");
            }
        }
        if (given != null) {
            return decode(
                    bytes, 0, given, name, "Pass the charset that it was saved in to Texts.read(source, charset)");
        }
        refuseUtf16WithoutMark(bytes, name);
        return decode(
                bytes,
                0,
                UTF_8,
                name,
                "Save it as UTF-8, or name its encoding, such as windows-1252, in Texts.read(source, charset)");
    }

    /** Such text is often valid UTF-8 too, and would be read as garbage. */
    private static void refuseUtf16WithoutMark(byte[] bytes, String name) throws CharConversionException {
        int firstControl = -1;
        for (int offset = 0; offset < bytes.length; offset++) {
            if (bytes[offset] == 0) {
                throw mayBeUtf16(name + " has a zero byte at offset " + offset);
            }
            if (firstControl < 0 && isControlOtherThanSpacing(bytes[offset])) {
                firstControl = offset;
            }
        }
        if (firstControl >= 0 && bytes.length % 2 == 0 && (repeatsOneScript(bytes, 0) || repeatsOneScript(bytes, 1))) {
            throw mayBeUtf16(
                    name + " has control characters in every second byte, the first at offset " + firstControl);
        }
    }

    private static boolean isControlOtherThanSpacing(byte value) {
        return value > 0 && value < ' ' && "\t\n\f\r".indexOf(value) < 0;
    }

    /** Whether most of every second byte, from {@code start} on, is the high byte of one and the same script. */
    private static boolean repeatsOneScript(byte[] bytes, int start) {
        int[] counts = new int[LAST_SCRIPT_BYTE + 1];
        for (int offset = start; offset < bytes.length; offset += 2) {
            if (bytes[offset] >= FIRST_SCRIPT_BYTE && bytes[offset] <= LAST_SCRIPT_BYTE) {
                counts[bytes[offset]]++;
            }
        }
        int characters = bytes.length / 2;
        return Arrays.stream(counts).anyMatch(count -> count > characters / 2);
    }

    private static CharConversionException mayBeUtf16(String sign) {
        return new CharConversionException(sign + ", so it may be UTF-16 without a byte-order mark, or not text."
                + " Save it as UTF-8, or name its encoding in Texts.read(source, charset)");
    }

    private static String decode(byte[] bytes, int start, Charset charset, String name, String remedy)
            throws CharConversionException {
        ByteBuffer in = ByteBuffer.wrap(bytes, start, bytes.length - start);
        try {
            return charset.newDecoder().decode(in).toString();
        } catch (CharacterCodingException e) {
            // A decoder stops at the first byte that it cannot take.
            int offset = Math.min(in.position(), bytes.length - 1);
            long line = 1
                    + new String(bytes, start, offset - start, charset)
                            .chars()
                            .filter(c -> c == '\n')
                            .count();
            CharConversionException failure = new CharConversionException(name + " is not valid " + charset
                    + ": byte 0x" + HexFormat.of().withUpperCase().toHexDigits(bytes[offset]) + " at offset " + offset
                    + ", line " + line + ". " + remedy);
            failure.initCause(e);
            throw failure;
        }
    }
}
