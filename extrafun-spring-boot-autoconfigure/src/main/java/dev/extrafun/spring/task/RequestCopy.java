package dev.extrafun.spring.task;

import static java.util.Map.entry;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.StringUtils;

/** What never changes in a request, copied on its own thread, so that any other can read it at any time. */
final class RequestCopy {

    private static final Map<String, Function<HttpServletRequest, @Nullable Object>> GETTERS = Map.ofEntries(
            entry("getMethod", HttpServletRequest::getMethod),
            entry("getScheme", HttpServletRequest::getScheme),
            entry("getServerName", HttpServletRequest::getServerName),
            entry("getServerPort", HttpServletRequest::getServerPort),
            entry("getContextPath", HttpServletRequest::getContextPath),
            entry("getServletPath", HttpServletRequest::getServletPath),
            entry("getPathInfo", HttpServletRequest::getPathInfo),
            entry("getRequestURI", HttpServletRequest::getRequestURI),
            entry("getRequestURL", HttpServletRequest::getRequestURL),
            entry("getQueryString", HttpServletRequest::getQueryString),
            entry("getContentType", HttpServletRequest::getContentType),
            entry("getCookies", HttpServletRequest::getCookies),
            entry("getLocale", HttpServletRequest::getLocale),
            entry("getRemoteAddr", HttpServletRequest::getRemoteAddr),
            entry("getRemoteUser", HttpServletRequest::getRemoteUser),
            entry("getUserPrincipal", HttpServletRequest::getUserPrincipal),
            entry("getServletContext", HttpServletRequest::getServletContext),
            entry("isSecure", HttpServletRequest::isSecure));

    private final Map<String, @Nullable Object> byGetter = new HashMap<>();
    private final Map<String, List<String>> headers = new LinkedCaseInsensitiveMap<>(Locale.ROOT);

    RequestCopy(HttpServletRequest request) {
        GETTERS.forEach((name, getter) -> copy(name, getter, request));
        if (!hasParametersInBody(request)) {
            copy(
                    "getParameterMap",
                    it -> Collections.unmodifiableMap(new LinkedHashMap<>(it.getParameterMap())),
                    request);
        }
        CollectionUtils.toIterator(request.getHeaderNames())
                .forEachRemaining(name -> headers.put(name, Collections.list(request.getHeaders(name))));
    }

    /** Asking for those would use up a body that the handler may want to read. */
    private static boolean hasParametersInBody(HttpServletRequest request) {
        return StringUtils.startsWithIgnoreCase(request.getContentType(), MediaType.APPLICATION_FORM_URLENCODED_VALUE)
                || StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/");
    }

    private void copy(String name, Function<HttpServletRequest, @Nullable Object> getter, HttpServletRequest request) {
        try {
            byGetter.put(name, getter.apply(request));
        } catch (RuntimeException malformed) {
            // A task that asks for this part gets the failure then, and any other is not affected.
        }
    }

    boolean has(String getter) {
        return byGetter.containsKey(getter);
    }

    @Nullable
    Object resultOf(String getter) {
        return byGetter.get(getter);
    }

    List<String> header(String name) {
        return headers.getOrDefault(name, List.of());
    }

    Set<String> headerNames() {
        return headers.keySet();
    }
}
