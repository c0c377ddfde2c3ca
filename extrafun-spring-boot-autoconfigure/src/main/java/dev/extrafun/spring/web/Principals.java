package dev.extrafun.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.AuthenticatedPrincipal;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.util.ClassUtils;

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
        return name == null || name.isBlank() || (SPRING_SECURITY && SpringSecurity.isStandIn(name, principal));
    }

    /** A class of its own, loaded only beside Spring Security. */
    private static final class SpringSecurity {

        private static final List<Class<?>> NAMED_TYPES = List.of(
                CharSequence.class,
                Number.class,
                UUID.class,
                Principal.class,
                UserDetails.class,
                AuthenticatedPrincipal.class);

        static @Nullable Principal currentUser() {
            Authentication user = SecurityContextHolder.getContext().getAuthentication();
            return user instanceof AnonymousAuthenticationToken ? null : user;
        }

        /** For a user object without a name, Spring Security prints the object: its hash code, or fields that change. */
        static boolean isStandIn(String name, Principal principal) {
            Object user = principal instanceof Authentication authentication ? authentication.getPrincipal() : null;
            return user != null
                    && NAMED_TYPES.stream().noneMatch(type -> type.isInstance(user))
                    && name.equals(user.toString());
        }
    }
}
