package dev.extrafun.spring.internal.expression;

import dev.extrafun.once.internal.KeyReports;
import dev.extrafun.once.internal.KeyTypes;
import dev.extrafun.spring.internal.ApplicationMistakes;
import dev.extrafun.spring.support.AnnotatedMethod;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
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
public final class CallExpressions {

    private static final Set<String> BUILT_IN_VARIABLES = Set.of("root", "this");
    private static final Set<String> ROOT_PROPERTIES = Set.of("method", "methodName", "target", "targetClass", "args");

    private final AnnotatedMethod<?> annotated;
    private final ConfigurableListableBeanFactory beans;
    private final Map<String, Integer> arguments = new HashMap<>();
    private final List<String> argumentNames = new ArrayList<>();

    /** Holds the resolvers, whose caches all evaluations share. */
    private final StandardEvaluationContext shared = new StandardEvaluationContext();

    record Root(Method method, String methodName, @Nullable Object target, Class<?> targetClass, List<?> args) {}

    /** For the attributes of {@code annotated}, which may refer to {@code beans}. */
    public CallExpressions(AnnotatedMethod<?> annotated, ConfigurableListableBeanFactory beans) {
        Method method = annotated.method();
        this.annotated = annotated;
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
        shared.setTypeLocator(new StandardTypeLocator(annotated.beanClass().getClassLoader()));
    }

    /**
     * Parses {@code source}, and checks what it refers to: SpEL reads a mistyped variable as null, which would make all
     * calls look alike.
     *
     * @param variables further names that the expression may use; an argument of the same name hides one
     * @return null for an empty source, which is an attribute that was not set
     */
    public @Nullable CallExpression parse(String attribute, String source, Class<?> valueType, String... variables) {
        return source.isEmpty() ? null : evaluator(parseAndCheck(attribute, source, Set.of(variables)), valueType);
    }

    /**
     * Parses the attribute {@code key}, and reports declared types that cannot make a good key. The expression's values
     * are only for passing to an operation, which reports a bad one as this method's.
     *
     * @return null if the attribute was not set
     */
    public @Nullable CallExpression parseKey(String source, boolean durable) {
        if (source.isEmpty()) {
            return null;
        }
        SpelExpression expression = parseAndCheck("key", source, Set.of());
        KeyReports reports = new KeyReports(annotated.place(), ApplicationMistakes.of(beans));
        for (Type declared : new DeclaredTypes(annotated, arguments).of(expression.getAST())) {
            KeyTypes.check(declared, durable, reports);
        }
        CallExpression key = evaluator(expression, Object.class);
        return (call, variables) -> reports.attribute(key.of(call, variables));
    }

    private SpelExpression parseAndCheck(String attribute, String source, Set<String> variables) {
        Function<String, RuntimeException> mistake = problem -> annotated.mistake(
                "its " + attribute + " is \"" + source + "\", but " + problem,
                "Correct the expression; it is SpEL, as in @Cacheable.");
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
        checkReferences(tree, variables, mistake);
        return expression;
    }

    private CallExpression evaluator(SpelExpression expression, Class<?> valueType) {
        SpelNode tree = expression.getAST();
        Integer plain = tree instanceof VariableReference ? arguments.get(nameOf(tree)) : null;
        if (plain != null && valueType == Object.class) {
            int index = plain;
            return (call, variables) -> call.getArguments()[index];
        }
        return (call, variables) -> expression.getValue(contextFor(call, variables), valueType);
    }

    private StandardEvaluationContext contextFor(
            MethodInvocation call, Map<String, ? extends @Nullable Object> variables) {
        Method method = annotated.method();
        @Nullable Object[] values = call.getArguments();
        Root root = new Root(method, method.getName(), call.getThis(), annotated.beanClass(), Arrays.asList(values));
        StandardEvaluationContext context = new StandardEvaluationContext(root) {
            @Override
            public @Nullable Object lookupVariable(String name) {
                Integer index = arguments.get(name);
                if (index != null) {
                    return values[index];
                }
                return variables.containsKey(name) ? variables.get(name) : super.lookupVariable(name);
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

    private void checkReferences(SpelNode node, Set<String> variables, Function<String, RuntimeException> mistake) {
        if (node instanceof VariableReference
                && !arguments.containsKey(nameOf(node))
                && !variables.contains(nameOf(node))
                && !BUILT_IN_VARIABLES.contains(nameOf(node))) {
            throw mistake.apply("#" + nameOf(node) + " is unknown; " + describeArguments());
        }
        if (node instanceof BeanReference && !beans.containsBean(nameOf(node).replace("'", ""))) {
            throw mistake.apply("there is no bean " + node.toStringAST());
        }
        for (int i = 0; i < node.getChildCount(); i++) {
            checkReferences(node.getChild(i), variables, mistake);
        }
    }

    static String nameOf(SpelNode reference) {
        return reference.toStringAST().substring(1);
    }

    private String describeArguments() {
        if (argumentNames.isEmpty()) {
            return "the method has no arguments";
        }
        boolean named = annotated.method().getParameters()[0].isNamePresent();
        return "the arguments are " + String.join(", ", argumentNames)
                + (named ? "" : " (compile with -parameters to use their names)");
    }
}
