package dev.extrafun.spring.web;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.SecurityFilterChain;

/** Spring Security with basic authentication. Anyone may log in, and is a customer until banned. */
@EnableWebSecurity
@EnableMethodSecurity
class Logins {

    /** This user's principal is an object without a name, as a hand-written token filter may leave it. */
    static final String NAMELESS = "nameless";

    /** This user's principal prints a field that changes between requests. */
    static final String WITH_BALANCE = "with-balance";

    record Customer(String login, long balance) {}

    final Set<String> banned = ConcurrentHashMap.newKeySet();

    @Bean
    SecurityFilterChain security(HttpSecurity http) throws Exception {
        return http.csrf(csrf -> csrf.disable())
                .httpBasic(Customizer.withDefaults())
                .authenticationManager(this::logIn)
                .authorizeHttpRequests(requests -> requests.requestMatchers("/customers/**")
                        .hasRole("CUSTOMER")
                        .anyRequest()
                        .permitAll())
                .build();
    }

    private Authentication logIn(Authentication attempt) {
        String name = attempt.getName();
        return UsernamePasswordAuthenticationToken.authenticated(
                name.equals(NAMELESS) ? new Object() : name.equals(WITH_BALANCE) ? new Customer(name, 10) : name,
                null,
                banned.contains(name) ? List.of() : AuthorityUtils.createAuthorityList("ROLE_CUSTOMER"));
    }
}
