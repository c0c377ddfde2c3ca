package dev.extrafun.spring.support;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.Once;
import dev.extrafun.spring.support.SelfCalls.SelfCall;
import dev.extrafun.task.WithTimeout;
import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;

/** Reports the calls through {@code this} that go past an annotation, unless they are harmless. */
final class SelfCallCheck {

    private static final Pattern RUNS_ONCE = Pattern.compile("dev/extrafun/once/Once(Runner|Operation|Flag)\\..*");
    private static final Pattern SETS_A_LIMIT =
            Pattern.compile("dev/extrafun/task/(Tasks|TaskRunner)\\.(run)?[wW]ith(in|Timeout).*");

    private static final Set<String> OBJECT_METHODS = Set.of("toString", "equals", "hashCode");

    private SelfCallCheck() {}

    /**
     * @param methods those of one bean that carry one annotation
     * @param covers whether the first method's advice already does for the second what its own would
     */
    static <A extends Annotation> void run(
            List<AnnotatedMethod<A>> methods,
            BeanCode code,
            BiPredicate<AnnotatedMethod<A>, AnnotatedMethod<A>> covers,
            Mistakes mistakes) {
        Map<String, AnnotatedMethod<A>> bySignature = new HashMap<>();
        methods.forEach(method -> bySignature.put(BeanCode.signatureOf(method.method()), method));
        A annotation = methods.get(0).annotation();
        Set<List<String>> reported = new HashSet<>();
        for (SelfCall call : SelfCalls.find(code, bySignature.keySet(), method -> doesTheJobOf(annotation, method))) {
            AnnotatedMethod<A> caller = bySignature.get(call.entry().signature());
            AnnotatedMethod<A> callee = Objects.requireNonNull(bySignature.get(call.callee()));
            boolean harmless = caller != null ? covers.test(caller, callee) : isHousekeeping(call, callee);
            if (!harmless && reported.add(List.of(call.site().shortName(), call.callee()))) {
                mistakes.report(callee.place() + " is skipped when " + describe(call) + ".", remedy(annotation));
            }
        }
    }

    private static boolean doesTheJobOf(Annotation annotation, String method) {
        return (annotation instanceof WithTimeout ? SETS_A_LIMIT : RUNS_ONCE)
                .matcher(method)
                .matches();
    }

    /** An annotation on the class is not meant for the getters and setters that such methods call. */
    private static boolean isHousekeeping(SelfCall call, AnnotatedMethod<?> callee) {
        return !callee.hasOwnAnnotation()
                && (call.site().isConstructor()
                        || OBJECT_METHODS.contains(call.entry().name()));
    }

    private static String describe(SelfCall call) {
        String site = call.site().shortName();
        String entry = call.entry().shortName();
        return site + " calls it through 'this'" + (site.equals(entry) ? "" : ", on behalf of " + entry);
    }

    private static String remedy(Annotation annotation) {
        String viaProxy = "Move the method to another bean, or call it on this bean's proxy, injected with @Lazy.";
        if (annotation instanceof WithTimeout) {
            return viaProxy + " Or give the caller the same limit.";
        }
        return annotation instanceof Once
                ? viaProxy + " Or put the work into a private method, and call that where it may run again."
                : "Put the work into a private method, and call that from both places.";
    }
}
