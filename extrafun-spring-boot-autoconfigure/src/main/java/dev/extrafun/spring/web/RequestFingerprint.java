package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.util.StringUtils;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartRequest;
import org.springframework.web.multipart.support.StandardMultipartHttpServletRequest;
import org.springframework.web.util.WebUtils;

/**
 * What a retry must have in common with the first request: the method, the path, the query and the body. Fields of
 * different names may come in any order. Fingerprints are stored, so a change to what is digested here would refuse the
 * retries of earlier requests.
 */
final class RequestFingerprint {

    /** One part of a multipart body. */
    private record Field(
            String name,
            @Nullable String fileName,
            @Nullable String type,
            long size,
            InputStreamSource content) {}

    private final HeldRequest request;
    private final Digest digest = new Digest();

    private RequestFingerprint(HeldRequest request) {
        this.request = request;
    }

    static byte[] of(HeldRequest request) throws IOException, ServletException {
        RequestFingerprint fingerprint = new RequestFingerprint(request);
        fingerprint.addTarget();
        fingerprint.addBody();
        return fingerprint.digest.finish();
    }

    static boolean isForm(HttpServletRequest request) {
        return mediaType(request.getContentType()).equals("application/x-www-form-urlencoded");
    }

    static boolean isMultipart(HttpServletRequest request) {
        return WebUtils.getNativeRequest(request, MultipartRequest.class) != null;
    }

    private void addTarget() {
        // Nodes may be deployed under different prefixes.
        String path = request.getRequestURI().substring(request.getContextPath().length());
        String[] query = StringUtils.tokenizeToStringArray(request.getQueryString(), "&", false, true);
        Arrays.sort(query, Comparator.comparing(pair -> pair.split("=", 2)[0]));
        digest.add(request.getMethod()).add(path).add(String.join("&", query));
    }

    private void addBody() throws IOException, ServletException {
        MultipartRequest multipart = WebUtils.getNativeRequest(request, MultipartRequest.class);
        if (multipart != null) {
            addParts(multipart);
        } else if (isForm(request)) {
            addForm();
        } else {
            addContent(request.body(), request.getContentType());
        }
    }

    /** The form is in the parameters, or in the body if the handler takes that as it came. */
    private void addForm() throws IOException {
        digest.add("form");
        long size = 0;
        for (Map.Entry<String, String[]> parameter : new TreeMap<>(request.getParameterMap()).entrySet()) {
            for (String value : parameter.getValue()) {
                digest.add(parameter.getKey()).add(value);
                size += parameter.getKey().length() + value.length();
            }
        }
        request.requireWithinLimit(
                size - requireNonNullElse(request.getQueryString(), "").length());
        digest.add(request.body());
    }

    private void addContent(byte[] content, @Nullable String type) {
        byte[] canonical = isJson(type) ? CanonicalJson.of(content) : null;
        if (canonical != null) {
            digest.add("json").add(canonical);
        } else {
            digest.add("bytes").add(content);
        }
    }

    /** The boundary does not count, since clients choose a new one for each attempt. */
    private void addParts(MultipartRequest multipart) throws IOException, ServletException {
        digest.add("multipart");
        // A lazy resolver parses now, and so reports an upload that is too large in Spring's own way.
        var unused = multipart.getMultiFileMap();
        List<Field> fields = multipart instanceof StandardMultipartHttpServletRequest ? parts() : fieldsOf(multipart);
        fields.sort(Comparator.comparing(Field::name));
        for (Field field : fields) {
            digest.add(field.name())
                    .add(requireNonNullElse(field.fileName(), ""))
                    .add(mediaType(field.type()));
            try (InputStream content = field.content().getInputStream()) {
                if (isJson(field.type()) && field.size() <= request.maxBodySize()) {
                    addContent(content.readAllBytes(), field.type());
                } else {
                    digest.add("digest").add(Digest.of(content));
                }
            }
        }
    }

    private List<Field> parts() throws IOException, ServletException {
        List<Field> fields = new ArrayList<>();
        for (Part part : request.getParts()) {
            fields.add(new Field(
                    part.getName(),
                    part.getSubmittedFileName(),
                    part.getContentType(),
                    part.getSize(),
                    part::getInputStream));
        }
        return fields;
    }

    /** With another resolver, or under MockMvc, the server has no parts to show. */
    private List<Field> fieldsOf(MultipartRequest multipart) {
        List<Field> fields = new ArrayList<>();
        multipart.getMultiFileMap().forEach((name, files) -> {
            for (MultipartFile file : files) {
                fields.add(new Field(name, file.getOriginalFilename(), file.getContentType(), file.getSize(), file));
            }
        });
        request.getParameterMap().forEach((name, values) -> {
            for (String value : values) {
                byte[] text = value.getBytes(UTF_8);
                String type = multipart.getMultipartContentType(name);
                fields.add(new Field(name, null, type, text.length, () -> new ByteArrayInputStream(text)));
            }
        });
        return fields;
    }

    private static boolean isJson(@Nullable String contentType) {
        String type = mediaType(contentType);
        return type.equals("application/json") || type.endsWith("+json");
    }

    /** Without its parameters, and without failing on a malformed one. */
    private static String mediaType(@Nullable String contentType) {
        return contentType == null ? "" : contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }
}
