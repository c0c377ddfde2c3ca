package dev.extrafun.spring.once;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.expression.ParseException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.expression.spel.support.StandardTypeLocator;

/** Parses the SpEL of one annotated method, with the variables and root object that {@code @Cacheable} offers. */
final class CallExpressions {

    private static final Set<String> BUILT_IN_VARIABLES = Set.of("root", "this");
    private static final Set<String> ROOT_PROPERTIES = Set.of("method", "methodName", "target", "targetClass", "args");

    private final Method method;
    private final Class<?> targetClass;
    private final BeanFactory beans;
    private final Map<String, Integer> arguments = new HashMap<>();
    private final List<String> argumentNames = new ArrayList<>();

    /** Holds the resolvers, whose caches all evaluations share. */
    private final StandardEvaluationContext shared = new StandardEvaluationContext();

    /** The value of an expression for one call. */
    interface CallExpression {
        @Nullable
        Object of(MethodInvocation call);
    }

    record Root(Method method, String methodName, @Nullable Object target, Class<?> targetClass, List<?> args) {}

    CallExpressions(Method method, Class<?> targetClass, BeanFactory beans) {
        this.method = method;
        this.targetClass = targetClass;
        this.beans = beans;
        String[] names = new DefaultParameterNameDiscoverer().getParameterNames(method);
        for (int i = 0; i < method.getParameterCount(); i++) {
            arguments.putIfAbsent("p" + i, i);
            arguments.putIfAbsent("a" + i, i);
            String name = names == null || names[i] == null ? "p" + i : names[i];
            arguments.put(name, i);
            argumentNames.add("#" + name);
        }
        shared.setBeanResolver(new BeanFactoryResolver(beans));
        shared.setTypeLocator(new StandardTypeLocator(targetClass.getClassLoader()));
    }

    /**
     * Parses {@code source}, and checks what it refers to: SpEL reads a mistyped variable as null, which would make all
     * calls look alike.
     *
     * @param mistake makes the exception for a description of what is wrong
     */
    CallExpression parse(String source, Class<?> valueType, Function<String, RuntimeException> mistake) {
        if (source.isBlank()) {
            throw mistake.apply("it is blank");
        }
        SpelExpression expression;
        try {
            expression = new SpelExpressionParser().parseRaw(source);
        } catch (ParseException e) {
            throw mistake.apply("it is not valid SpEL: " + e.getSimpleMessage());
        }
        SpelNode tree = expression.getAST();
        checkRootProperty(tree, mistake);
        checkReferences(tree, mistake);
        Integer plain = tree instanceof VariableReference ? arguments.get(nameOf(tree)) : null;
        if (plain != null && valueType == Object.class) {
            int index = plain;
            return call -> call.getArguments()[index];
        }
        return call -> expression.getValue(contextFor(call), valueType);
    }

    private StandardEvaluationContext contextFor(MethodInvocation call) {
        @Nullable Object[] values = call.getArguments();
        Root root = new Root(method, method.getName(), call.getThis(), targetClass, Arrays.asList(values));
        StandardEvaluationContext context = new StandardEvaluationContext(root) {
            @Override
            public @Nullable Object lookupVariable(String name) {
                Integer index = arguments.get(name);
                return index == null ? super.lookupVariable(name) : values[index];
            }
        };
        shared.applyDelegatesTo(context);
        return context;
    }

    /** Catches the forgotten {@code #}. */
    private void checkRootProperty(SpelNode node, Function<String, RuntimeException> mistake) {
        if (node instanceof PropertyOrFieldReference property && !ROOT_PROPERTIES.contains(property.getName())) {
            throw mistake.apply("'" + property.getName() + "' has no # before it; " + describeArguments());
        } else if (node instanceof CompoundExpression) {
            checkRootProperty(node.getChild(0), mistake);
        } else if (node instanceof InlineList) {
            for (int i = 0; i < node.getChildCount(); i++) {
                checkRootProperty(node.getChild(i), mistake);
            }
        }
    }

    private void checkReferences(SpelNode node, Function<String, RuntimeException> mistake) {
        if (node instanceof VariableReference
                && !arguments.containsKey(nameOf(node))
                && !BUILT_IN_VARIABLES.contains(nameOf(node))) {
            throw mistake.apply("#" + nameOf(node) + " is unknown; " + describeArguments());
        }
        if (node instanceof BeanReference && !beans.containsBean(nameOf(node).replace("'", ""))) {
            throw mistake.apply("there is no bean " + node.toStringAST());
        }
        for (int i = 0; i < node.getChildCount(); i++) {
            checkReferences(node.getChild(i), mistake);
        }
    }

    private static String nameOf(SpelNode reference) {
        return reference.toStringAST().substring(1);
    }

    private String describeArguments() {
        if (argumentNames.isEmpty()) {
            return "the method has no arguments";
        }
        boolean named = method.getParameters()[0].isNamePresent();
        return "the arguments are " + String.join(", ", argumentNames)
                + (named ? "" : " (compile with -parameters to use their names)");
    }
}
