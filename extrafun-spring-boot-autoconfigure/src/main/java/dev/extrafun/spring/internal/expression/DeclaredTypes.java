package dev.extrafun.spring.internal.expression;

import dev.extrafun.spring.support.AnnotatedMethod;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Works out the declared types in an expression such as {@code {#tenant, #order.id}}, without running it. */
final class DeclaredTypes {

    private final AnnotatedMethod<?> annotated;
    private final Map<String, Integer> arguments;

    /** {@code arguments} gives the position of each argument by its variable's name. */
    DeclaredTypes(AnnotatedMethod<?> annotated, Map<String, Integer> arguments) {
        this.annotated = annotated;
        this.arguments = arguments;
    }

    /** The type of the expression, or those of a list's parts. A type that only a call can tell is left out. */
    List<Type> of(SpelNode node) {
        List<Type> types = new ArrayList<>();
        if (node instanceof InlineList) {
            for (int i = 0; i < node.getChildCount(); i++) {
                types.addAll(of(node.getChild(i)));
            }
            return types;
        }
        ResolvableType type = typeOf(node);
        if (type.resolve() != null) {
            types.add(type.getType() instanceof TypeVariable ? type.toClass() : type.getType());
        }
        return types;
    }

    private ResolvableType typeOf(SpelNode node) {
        if (node instanceof VariableReference) {
            Integer position = arguments.get(CallExpressions.nameOf(node));
            return position == null
                    ? ResolvableType.NONE
                    : ResolvableType.forMethodParameter(annotated.method(), position, annotated.beanClass());
        }
        if (!(node instanceof CompoundExpression)) {
            return ResolvableType.NONE;
        }
        ResolvableType type = typeOf(node.getChild(0));
        for (int i = 1; i < node.getChildCount(); i++) {
            type = typeOfMember(type.toClass(), node.getChild(i));
        }
        return type;
    }

    private static ResolvableType typeOfMember(Class<?> owner, SpelNode step) {
        if (step instanceof MethodReference call && step.getChildCount() == 0) {
            return returnType(owner, call.getName());
        }
        if (!(step instanceof PropertyOrFieldReference property)) {
            return ResolvableType.NONE;
        }
        for (String getter : List.of("get" + StringUtils.capitalize(property.getName()), property.getName())) {
            ResolvableType type = returnType(owner, getter);
            if (type.resolve() != null) {
                return type;
            }
        }
        Field field = ReflectionUtils.findField(owner, property.getName());
        return field != null && Modifier.isPublic(field.getModifiers())
                ? ResolvableType.forField(field, owner)
                : ResolvableType.NONE;
    }

    private static ResolvableType returnType(Class<?> owner, String name) {
        Method method = ClassUtils.getMethodIfAvailable(owner, name, new Class<?>[0]);
        return method == null ? ResolvableType.NONE : ResolvableType.forMethodReturnType(method, owner);
    }
}
