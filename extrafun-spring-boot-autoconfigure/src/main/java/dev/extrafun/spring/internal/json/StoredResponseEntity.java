package dev.extrafun.spring.internal.json;

import dev.extrafun.internal.json.StandIn;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;

/** The stored form of a {@link ResponseEntity}. */
record StoredResponseEntity<T>(
        int status,
        Map<String, List<String>> headers,
        @Nullable T body) {

    @SuppressWarnings("rawtypes") // Class literals have no type arguments.
    static StandIn<?, ?> standIn() {
        return new StandIn<>(
                ResponseEntity.class,
                StoredResponseEntity.class,
                StoredResponseEntity::of,
                StoredResponseEntity::toResponse);
    }

    private static StoredResponseEntity<?> of(ResponseEntity<?> response) {
        Map<String, List<String>> headers = new LinkedHashMap<>();
        response.getHeaders().forEach((name, values) -> headers.put(name, new ArrayList<>(values)));
        return new StoredResponseEntity<>(response.getStatusCode().value(), headers, response.getBody());
    }

    private ResponseEntity<T> toResponse() {
        return ResponseEntity.status(status)
                .headers(target -> headers.forEach(target::put))
                .body(body);
    }
}
