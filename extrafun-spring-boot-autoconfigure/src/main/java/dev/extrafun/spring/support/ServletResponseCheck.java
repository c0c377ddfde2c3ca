package dev.extrafun.spring.support;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.Once;
import dev.extrafun.spring.support.MethodCode.Call;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.asm.Type;

/** Reports a {@link Once} method that writes to the servlet response, since a replay repeats only the returned value. */
final class ServletResponseCheck {

    private static final Pattern RESPONSE = Pattern.compile("jakarta/servlet/(http/Http)?ServletResponse(Wrapper)?");
    private static final Pattern WRITES = Pattern.compile("(set|add|send|reset|flush).*|getWriter|getOutputStream");

    private ServletResponseCheck() {}

    static void run(AnnotatedMethod<?> annotated, BeanCode code, Mistakes mistakes) {
        if (!(annotated.annotation() instanceof Once)) {
            return;
        }
        MethodCode method = code.implementation(BeanCode.signatureOf(annotated.method()));
        if (method != null && writes(method, code, new HashSet<>())) {
            mistakes.report(
                    annotated.place()
                            + ": the method writes to an HttpServletResponse, and a replay repeats none of that.",
                    "Use @Idempotent on a controller, or return a ResponseEntity with the status, headers and body.");
        }
    }

    /** Looks into the bean's own methods too. Any other method that is handed the response is taken to write to it. */
    private static boolean writes(MethodCode method, BeanCode code, Set<String> visited) {
        if (!visited.add(method.owner() + method.signature())) {
            return false;
        }
        for (Call call : method.calls()) {
            MethodCode own = code.declaration(call.owner(), call.signature());
            boolean writes;
            if (RESPONSE.matcher(call.owner()).matches()) {
                writes = WRITES.matcher(call.name()).matches();
            } else {
                writes = own != null ? writes(own, code, visited) : takesResponse(call);
            }
            if (writes) {
                return true;
            }
        }
        return false;
    }

    private static boolean takesResponse(Call call) {
        for (Type parameter : Type.getArgumentTypes(call.descriptor())) {
            if (parameter.getSort() == Type.OBJECT
                    && RESPONSE.matcher(parameter.getInternalName()).matches()) {
                return true;
            }
        }
        return false;
    }
}
