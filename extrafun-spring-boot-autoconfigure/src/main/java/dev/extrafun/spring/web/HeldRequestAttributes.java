package dev.extrafun.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Gives the held request and response also to code that injects them into a field, or asks {@code RequestContextHolder}. */
final class HeldRequestAttributes extends ServletRequestAttributes implements AutoCloseable {

    private final @Nullable RequestAttributes dispatchers = RequestContextHolder.getRequestAttributes();

    private HeldRequestAttributes(HttpServletRequest request, HeldResponse response) {
        super(request, response);
    }

    static HeldRequestAttributes expose(HttpServletRequest request, HeldResponse response) {
        HeldRequestAttributes attributes = new HeldRequestAttributes(request, response);
        RequestContextHolder.setRequestAttributes(attributes);
        return attributes;
    }

    /** A request-scoped bean lives until the request ends, not only until the handler returns. */
    @Override
    public void registerDestructionCallback(String name, Runnable callback, int scope) {
        if (dispatchers != null) {
            dispatchers.registerDestructionCallback(name, callback, scope);
        } else {
            super.registerDestructionCallback(name, callback, scope);
        }
    }

    @Override
    public void close() {
        RequestContextHolder.setRequestAttributes(dispatchers);
        requestCompleted();
    }
}
