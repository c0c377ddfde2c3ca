package dev.extrafun.spring.task;

import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** The request as one task sees it. Attributes that it sets after the request has ended are its own. */
final class TaskRequest extends HttpServletRequestWrapper {

    private final SharedRequest shared;
    private final Map<String, Object> ownAttributes = new ConcurrentHashMap<>();

    TaskRequest(SharedRequest shared) {
        super(shared.guardedRequest());
        this.shared = shared;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        Object own = ownAttributes.get(name);
        return own != null ? own : shared.attribute(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
        Set<String> names = new HashSet<>(shared.attributeNames());
        names.addAll(ownAttributes.keySet());
        return Collections.enumeration(names);
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        if (!shared.setAttribute(name, value)) {
            ownAttributes.compute(name, (same, previous) -> value);
        }
    }

    @Override
    public void removeAttribute(String name) {
        setAttribute(name, null);
    }

    @Override
    public @Nullable String getHeader(String name) {
        List<String> values = shared.copy.header(name);
        return values.isEmpty() ? null : values.get(0);
    }

    @Override
    public int getIntHeader(String name) {
        String value = getHeader(name);
        return value == null ? -1 : Integer.parseInt(value);
    }

    @Override
    public long getDateHeader(String name) {
        HttpHeaders parser = new HttpHeaders();
        shared.copy.header(name).forEach(value -> parser.add(name, value));
        return parser.getFirstDate(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return Collections.enumeration(shared.copy.header(name));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        return Collections.enumeration(shared.copy.headerNames());
    }

    @Override
    public @Nullable String getParameter(String name) {
        String[] values = getParameterValues(name);
        return values == null || values.length == 0 ? null : values[0];
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return getParameterMap().get(name);
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    @SuppressWarnings("JdkObsolete") // the servlet API's type, which its caller may change
    public StringBuffer getRequestURL() {
        return new StringBuffer(super.getRequestURL());
    }
}
