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
        List<MethodCode> entries = new ArrayList<>(
                methods.stream().filter(method -> isEntry(method, code)).toList());
        // A private method that the bean never calls is called by reflection, as for @PostConstruct.
        entries.addAll(methods.stream().filter(SelfCalls::isHandWrittenPrivate).toList());
        Set<String> called = new HashSet<>();
        methods.forEach(method -> method.calls().forEach(call -> called.add(call.signature())));

        List<SelfCall> found = new ArrayList<>();
        for (MethodCode entry : entries) {
            if (!isHandWrittenPrivate(entry) || !called.contains(entry.signature())) {
                SelfCalls search = new SelfCalls(code, annotated, doesTheAnnotationsJob, entry);
                search.visit(entry, Set.of(0), entry);
                found.addAll(search.found);
                // These include what inner classes call.
                search.visited.forEach(visit -> called.add(visit.signature()));
            }
        }
        return found;
    }

    private static boolean isEntry(MethodCode method, BeanCode code) {
        if (method.isConstructor()) {
            return !method.is(ACC_SYNTHETIC);
        }
        // A bridge either leads to another entry, or makes a method of a package-private superclass public.
        boolean standsInForSuper =
                method.is(ACC_BRIDGE) && method.calls().stream().noneMatch(Call::isVirtual);
        return !method.is(ACC_STATIC | ACC_PRIVATE)
                && (!method.is(ACC_SYNTHETIC) || standsInForSuper)
                && method.equals(code.implementation(method.signature()));
    }

    private static boolean isHandWrittenPrivate(MethodCode method) {
        return method.is(ACC_PRIVATE) && !method.is(ACC_STATIC | ACC_SYNTHETIC) && !method.isConstructor();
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
        boolean continuesInSuper = !call.isVirtual()
                && (call.name().equals(caller.name()) || call.signature().equals(entry.signature()));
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
