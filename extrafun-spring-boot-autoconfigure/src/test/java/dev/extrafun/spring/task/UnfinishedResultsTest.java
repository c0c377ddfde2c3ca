package dev.extrafun.spring.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.TimeoutTask;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Warnings;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

class UnfinishedResultsTest {

    @RegisterExtension
    final Warnings reports = new Warnings(Mistakes.class);

    @WithTimeout
    static class Late {
        @GetMapping
        Callable<String> callable() {
            return null;
        }

        DeferredResult<String> deferred() {
            return null;
        }

        SseEmitter events() {
            return null;
        }

        Future<String> future() {
            return null;
        }

        ResponseEntity<StreamingResponseBody> stream() {
            return null;
        }
    }

    static class Correct {
        @Async
        @WithTimeout
        Future<String> async() {
            return null;
        }

        @WithTimeout
        CompletableFuture<String> stage() {
            return null;
        }

        @WithTimeout
        TimeoutTask<String> task() {
            return null;
        }

        @WithTimeout
        Callable<String> factory() {
            return null;
        }

        @WithTimeout("2s")
        ResponseEntity<?> entity() {
            return ResponseEntity.ok(underALongerLimit());
        }

        @WithTimeout("3s")
        String underALongerLimit() {
            return "";
        }
    }

    @Test
    void eachMethodWhoseWorkGoesOnAfterItsLimitIsReportedOnce() {
        Applications.runner()
                .withBean(Late.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(reports.messages)
                .allMatch(message -> message.contains("Return a CompletableFuture, or move the annotation"))
                .map(message -> message.replaceAll("(?s).* on (\\S+) of .* returns a (\\w+),.*", "$1 $2"))
                .containsExactlyInAnyOrder(
                        "Late.callable Callable",
                        "Late.deferred DeferredResult",
                        "Late.events SseEmitter",
                        "Late.future Future",
                        "Late.stream StreamingResponseBody");
    }

    @Test
    void correctCodeStartsInStrictMode() {
        Applications.runner()
                .withBean(Correct.class)
                .withPropertyValues("extrafun.strict=true")
                .run(context -> assertThat(context).hasNotFailed());
    }
}
