package dev.extrafun.spring.once;

import dev.extrafun.internal.MistakeException;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.internal.expression.CallExpression;
import dev.extrafun.spring.internal.expression.CallExpressions;
import dev.extrafun.spring.internal.transaction.TransactionTracking;
import dev.extrafun.spring.support.AdvisingPostProcessor;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.Layer;
import dev.extrafun.store.JsonCodecException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.BaseStream;
import java.util.stream.Collectors;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.NamedBeanHolder;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.env.Environment;

/** Checks each {@link Once} annotation and puts its advice into the bean's proxy. */
final class OncePostProcessor extends AdvisingPostProcessor<Once> {

    private static final long serialVersionUID = 1L;

    private final transient Environment environment;
    private final transient Map<String, AnnotatedMethod<Once>> methodsByName = new ConcurrentHashMap<>();

    OncePostProcessor(Environment environment) {
        super(Once.class, environment);
        this.environment = environment;
    }

    @Override
    protected Map<Layer, MethodInterceptor> adviceFor(AnnotatedMethod<Once> method) {
        Once once = method.annotation();
        checkReturnType(method);
        CallExpressions expressions = new CallExpressions(method, beans());
        CallExpression key = expressions.parseKey(once.key(), once.durable());
        CallExpression fingerprint = expressions.parse("fingerprint", once.fingerprint(), Object.class);
        CallExpression when = expressions.parse("when", once.when(), Boolean.class);
        CallExpression unless = expressions.parse("unless", once.unless(), Boolean.class, "result");
        boolean followsTransactions =
                once.durable() && once.joinTransaction() && TransactionTracking.isAvailable(beans());
        MethodInterceptor always =
                new OnceAdvice(define(method), key, fingerprint, unless, method.returnsStage(), followsTransactions);
        MethodInterceptor advice = when == null ? always : conditional(method, when, always);
        // Inside the transaction a marker can join it, and a result that ignores it is out of a failed commit's reach.
        return once.durable() || !once.joinTransaction()
                ? Map.of(Layer.DURABLE_ONCE, advice)
                : Map.of(Layer.MEMORY_ONCE, advice, Layer.COMMIT_STEP, new OwnTransaction());
    }

    @Override
    public void afterSingletonsInstantiated() {
        super.afterSingletonsInstantiated();
        beans().getBean(OnceRunner.class).verifyStore();
    }

    private OnceOperation<@Nullable Object> define(AnnotatedMethod<Once> method) {
        Once once = method.annotation();
        OnceRunner.OperationBuilder operation = runnerFor(method).operation(reserveName(method));
        try {
            if (!once.ttl().isEmpty()) {
                operation.ttl(method.duration("ttl", once.ttl(), environment));
            }
            if (!once.maxWait().isEmpty()) {
                operation.maxWait(method.durationOrZero("maxWait", once.maxWait(), environment));
            }
            return once.durable()
                    ? operation.joinTransaction(once.joinTransaction()).durable(resultType(method))
                    : operation.inMemory();
        } catch (JsonCodecException e) {
            throw method.mistake("its result could not be replayed", Objects.requireNonNull(e.getMessage()));
        } catch (MistakeException e) {
            throw method.mistake("its result would not be replayed as it is", e.problem() + " " + e.remedy());
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw method.mistake("its settings were refused", e.getMessage() + ".");
        }
    }

    private OnceRunner runnerFor(AnnotatedMethod<Once> method) {
        NamedBeanHolder<OnceRunner> runner = beans().resolveNamedBean(OnceRunner.class);
        // The runner then closes after the bean, whose last calls still need it.
        beans().registerDependentBean(runner.getBeanName(), method.beanName());
        return runner.getBeanInstance();
    }

    private String reserveName(AnnotatedMethod<Once> method) {
        String name = method.annotation().name();
        if (name.isBlank() && method.annotation().durable()) {
            throw method.mistake(
                    "it is durable but has no name, so renaming the code would repeat its work",
                    "Add a name that will not change, such as name = \""
                            + method.method().getName() + "\".");
        }
        if (name.isBlank()) {
            name = signature(method);
        }
        AnnotatedMethod<Once> owner = methodsByName.computeIfAbsent(name, unused -> method);
        if (owner.beanClass() != method.beanClass() || !owner.method().equals(method.method())) {
            throw method.mistake(
                    "its name '" + name + "' is already that of " + signature(owner),
                    "Give each method a name of its own.");
        }
        return name;
    }

    private static Type resultType(AnnotatedMethod<Once> method) {
        Type type = GenericTypeResolver.resolveType(method.method().getGenericReturnType(), method.beanClass());
        if (!method.returnsStage()) {
            return type;
        }
        return type instanceof ParameterizedType stage ? stage.getActualTypeArguments()[0] : Object.class;
    }

    private static String signature(AnnotatedMethod<Once> method) {
        return Arrays.stream(method.method().getParameterTypes())
                .map(Class::getTypeName)
                .collect(Collectors.joining(
                        ",",
                        method.beanClass().getName() + "." + method.method().getName() + "(",
                        ")"));
    }

    private static void checkReturnType(AnnotatedMethod<Once> method) {
        Class<?> type = method.returnType().toClass();
        if (Future.class.isAssignableFrom(type) && !method.returnsStage()) {
            throw method.mistake(
                    "it returns a " + type.getSimpleName() + ", which does not tell when its work has failed",
                    "Declare the return type as CompletableFuture.");
        }
        if (BaseStream.class.isAssignableFrom(type)) {
            throw method.mistake("it returns a stream, which only the first caller could read", "Return a list.");
        }
    }

    private static MethodInterceptor conditional(
            AnnotatedMethod<Once> method, CallExpression when, MethodInterceptor advice) {
        Class<?> type = method.returnType().toClass();
        if (type != void.class && type != Optional.class) {
            throw method.mistake(
                    "a call skipped by 'when' would have no " + type.getSimpleName() + " to return",
                    "Make the method void, or return an Optional.");
        }
        Object skipped = type == void.class ? null : Optional.empty();
        return call -> Boolean.TRUE.equals(when.of(call)) ? advice.invoke(call) : skipped;
    }
}
