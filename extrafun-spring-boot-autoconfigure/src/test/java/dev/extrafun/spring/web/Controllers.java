package dev.extrafun.spring.web;

import dev.extrafun.once.Once;
import dev.extrafun.task.WithTimeout;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import reactor.core.publisher.Flux;

/** Small controllers, most of them with one mistake. */
final class Controllers {

    private Controllers() {}

    @RestController
    abstract static class Returning<T> {
        @PostMapping("/x")
        @Idempotent
        public T handle() {
            return null;
        }
    }

    static class Text extends Returning<String> {}

    static class Page extends Returning<ModelAndView> {}

    static class Events extends Returning<SseEmitter> {}

    static class Download extends Returning<ResponseEntity<StreamingResponseBody>> {}

    static class Deferred extends Returning<DeferredResult<String>> {}

    static class Called extends Returning<Callable<String>> {}

    static class Staged extends Returning<CompletableFuture<String>> {}

    static class Reactive extends Returning<ResponseEntity<Flux<String>>> {}

    @Async
    static class OnExecutor extends Text {}

    @WithTimeout(executor = "slow")
    static class OnWorker extends Text {}

    @PostAuthorize("returnObject == 'mine'")
    static class Authorized extends Text {}

    static class Filtered extends Returning<List<String>> {
        @Override
        @PostFilter("filterObject == 'mine'")
        public List<String> handle() {
            return List.of();
        }
    }

    static class Constrained extends Text {
        @Override
        @NotNull
        public String handle() {
            return "";
        }
    }

    static class Twice extends Text {
        @Override
        @Once
        public String handle() {
            return "";
        }
    }

    static class SameRoute extends Text {
        @PostMapping(path = "/x", headers = "Version=2")
        @Idempotent
        void second() {}
    }

    static class BadTtl extends Text {
        @Override
        @Idempotent(ttl = "soon")
        public String handle() {
            return "";
        }
    }

    static class BadScope extends Text {
        @Override
        @Idempotent(scope = "#tenant")
        public String handle() {
            return "";
        }
    }

    @Controller
    static class ViewName {
        @PostMapping("/x")
        @Idempotent
        String handle() {
            return "redirect:/done";
        }
    }

    static class Service {
        @Idempotent
        ResponseEntity<String> handle() {
            return ResponseEntity.ok("");
        }
    }

    static class CallingItself extends Text {
        @PostMapping("/legacy")
        String legacy() {
            return handle();
        }
    }

    static class Delegating extends Text {
        @PostMapping("/legacy")
        @Idempotent(ttl = "1h")
        String legacy() {
            return handle();
        }
    }

    @RestController
    interface Api {
        @PostMapping("/x")
        String handle();
    }

    static class Implementation implements Api {
        @Override
        @Idempotent
        public String handle() {
            return UUID.randomUUID().toString();
        }
    }
}
