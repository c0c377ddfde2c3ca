package dev.extrafun.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/** Tells who sent a request. */
final class Principals {

    private static final boolean SPRING_SECURITY = ClassUtils.isPresent(
            "org.springframework.security.core.context.SecurityContextHolder", Principals.class.getClassLoader());

    private Principals() {}

    /** The caller, or null for an anonymous one. */
    static @Nullable Principal of(HttpServletRequest request) {
        Principal principal = request.getUserPrincipal();
        // With servletApi() disabled, the request does not show a user whom Spring Security knows.
        return principal == null && SPRING_SECURITY ? SpringSecurity.currentUser() : principal;
    }

    /** Whether the name is a stand-in, which differs at the same user's next request or is shared with other users. */
    static boolean lacksName(Principal principal) {
        String name = principal.getName();
        Object user = SPRING_SECURITY ? SpringSecurity.userOf(principal) : null;
        // Spring Security falls back on toString(), which by default prints the object's identity.
        return name == null || name.isBlank() || name.equals(ObjectUtils.identityToString(user));
    }

    /** A class of its own, loaded only beside Spring Security. */
    private static final class SpringSecurity {

        static @Nullable Principal currentUser() {
            Authentication user = SecurityContextHolder.getContext().getAuthentication();
            return user instanceof AnonymousAuthenticationToken ? null : user;
        }

        static @Nullable Object userOf(Principal principal) {
            return principal instanceof Authentication authentication ? authentication.getPrincipal() : null;
        }
    }
}
