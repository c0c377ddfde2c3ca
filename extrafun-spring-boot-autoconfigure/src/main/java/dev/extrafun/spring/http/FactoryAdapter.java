package dev.extrafun.spring.http;

import java.io.IOException;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/** Knows how to abort the requests of one of Spring's request factories. */
interface FactoryAdapter {

    /** Runs before the factory creates a request, also outside a limit. */
    default void prepareFactory() {}

    /** Executes {@code request}, and tells {@code call} how to abort it. */
    ClientHttpResponse execute(ClientHttpRequest request, StoppableCall call) throws IOException;
}
