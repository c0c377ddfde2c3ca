package dev.extrafun.spring.support;

import static org.springframework.asm.Opcodes.ACC_BRIDGE;
import static org.springframework.asm.Opcodes.ACC_PRIVATE;
import static org.springframework.asm.Opcodes.ACC_STATIC;
import static org.springframework.asm.Opcodes.ACC_SYNTHETIC;

import dev.extrafun.spring.support.MethodCode.Call;
import dev.extrafun.spring.support.MethodCode.Enclosing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the calls through {@code this} to a bean's annotated methods. From each method by which a call can enter the bean,
 * it follows {@code this} into private methods, lambdas and inner classes.
 */
final class SelfCalls {

    /**
     * @param entry the method by which the bean was entered, and whose advice is therefore in force
     * @param site the method that holds the call, or the lambda with the call
     * @param callee the signature of the annotated method
     */
    record SelfCall(MethodCode entry, MethodCode site, String callee) {}

    /** @param selfSlots the parameters that hold the bean */
    private record Visit(String owner, String signature, Set<Integer> selfSlots) {}

    private final BeanCode code;
    private final Set<String> annotated;
    private final Predicate<String> doesTheAnnotationsJob;
    private final MethodCode entry;
    private final Set<Visit> visited = new HashSet<>();
    private final List<SelfCall> found = new ArrayList<>();

    private SelfCalls(BeanCode code, Set<String> annotated, Predicate<String> doesTheAnnotationsJob, MethodCode entry) {
        this.code = code;
        this.annotated = annotated;
        this.doesTheAnnotationsJob = doesTheAnnotationsJob;
        this.entry = entry;
    }

    /**
     * @param annotated the signatures of the annotated methods
     * @param doesTheAnnotationsJob knows the methods, as {@code owner.name}, whose lambdas need no advice
     */
    static List<SelfCall> find(BeanCode code, Set<String> annotated, Predicate<String> doesTheAnnotationsJob) {
        List<MethodCode> methods = code.ownMethods();
        Set<String> called = methods.stream()
                .flatMap(method -> method.calls().stream())
                .map(Call::signature)
                .collect(Collectors.toSet());
        List<SelfCall> found = new ArrayList<>();
        for (MethodCode method : methods) {
            if (isEntry(method, code, called)) {
                SelfCalls search = new SelfCalls(code, annotated, doesTheAnnotationsJob, method);
                search.visit(method, Set.of(0), method);
                found.addAll(search.found);
            }
        }
        return found;
    }

    private static boolean isEntry(MethodCode method, BeanCode code, Set<String> called) {
        // A bridge either leads to another entry, or makes a method of a package-private superclass public.
        boolean standsInForSuper =
                method.is(ACC_BRIDGE) && method.calls().stream().noneMatch(Call::isVirtual);
        if (method.is(ACC_STATIC) || (method.is(ACC_SYNTHETIC) && !standsInForSuper)) {
            return false;
        }
        if (method.isConstructor()) {
            return true;
        }
        // A private method that the bean does not call is called by reflection, as for @PostConstruct.
        return method.is(ACC_PRIVATE)
                ? !called.contains(method.signature())
                : method.equals(code.implementation(method.signature()));
    }

    private void visit(MethodCode method, Set<Integer> selfSlots, MethodCode callingSite) {
        if (!visited.add(new Visit(method.owner(), method.signature(), selfSlots))) {
            return;
        }
        // Kotlin does not mark its lambdas as synthetic.
        boolean generated = method.is(ACC_SYNTHETIC) || method.name().contains("$lambda");
        MethodCode site = generated ? callingSite : method;
        for (Call call : method.calls()) {
            if (call.passedTo().stream().noneMatch(doesTheAnnotationsJob)) {
                follow(call, method, selfSlotsOf(call, selfSlots), site);
            }
        }
    }

    private void follow(Call call, MethodCode caller, Set<Integer> selfSlots, MethodCode site) {
        boolean onSelf = call.hasReceiver() && selfSlots.contains(0);
        MethodCode target = target(call, onSelf);
        boolean continuesInSuper = !call.isVirtual() && call.name().equals(caller.name());
        if (onSelf && !continuesInSuper && annotated.contains(call.signature())) {
            found.add(new SelfCall(entry, site, call.signature()));
        } else if (target != null && code.isNested(target.owner())) {
            visit(target, selfSlots, site);
            if (target.isConstructor()) {
                visitInnerClass(target.owner(), site);
            }
        } else if (target != null && !selfSlots.isEmpty()) {
            if (continuesInSuper || !onSelf || target.is(ACC_PRIVATE | ACC_SYNTHETIC)) {
                visit(target, selfSlots, site);
            }
            // Any other method is an entry itself.
        }
    }

    /** Whoever gets the new object may call any of its methods. */
    private void visitInnerClass(String type, MethodCode site) {
        for (MethodCode method : code.methodsOf(type)) {
            if (!method.is(ACC_SYNTHETIC | ACC_STATIC)) {
                visit(method, Set.of(), site);
            }
        }
    }

    private @Nullable MethodCode target(Call call, boolean onSelf) {
        MethodCode declared = code.declaration(call.owner(), call.signature());
        boolean overridable = call.isVirtual() && (declared == null || !declared.is(ACC_PRIVATE));
        return onSelf && overridable ? code.implementation(call.signature()) : declared;
    }

    private Set<Integer> selfSlotsOf(Call call, Set<Integer> callersSelfSlots) {
        Set<Integer> slots = new HashSet<>();
        for (int slot = 0; slot < call.origins().size(); slot++) {
            Object origin = call.origins().get(slot);
            if (origin instanceof Enclosing enclosing
                    ? code.isOwn(enclosing.type())
                    : origin instanceof Integer parameter && callersSelfSlots.contains(parameter)) {
                slots.add(slot);
            }
        }
        return slots;
    }
}
