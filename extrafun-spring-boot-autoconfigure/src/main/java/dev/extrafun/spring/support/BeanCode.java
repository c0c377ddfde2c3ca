package dev.extrafun.spring.support;

import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/**
 * The bytecode of a bean's class, of its supertypes outside the JDK, and of the classes nested in them. Classes go by their
 * internal names. One whose file cannot be read, as in a native image, has no methods.
 */
final class BeanCode {

    private final Class<?> beanClass;

    /** In the order in which the JVM looks for a method: the class, its superclasses, then its interfaces. */
    private final List<String> hierarchy;

    private final Map<String, Map<String, MethodCode>> methodsByClass = new HashMap<>();

    BeanCode(Class<?> beanClass) {
        this.beanClass = beanClass;
        this.hierarchy = Stream.concat(
                        Stream.<Class<?>>iterate(beanClass, type -> type != null, Class::getSuperclass),
                        ClassUtils.getAllInterfacesForClassAsSet(beanClass).stream()
                                .flatMap(BeanCode::withSuperinterfaces))
                .map(Type::getInternalName)
                .filter(name -> !name.startsWith("java/"))
                .distinct()
                .toList();
    }

    static String signatureOf(Method method) {
        return method.getName() + Type.getMethodDescriptor(method);
    }

    /** Whether the bean is an instance of {@code type}. */
    boolean isOwn(String type) {
        return hierarchy.contains(type);
    }

    /** Whether {@code type} is an inner, anonymous or other nested class of one of the bean's own types. */
    boolean isNested(String type) {
        return !isOwn(type) && hierarchy.stream().anyMatch(own -> type.startsWith(own + "$"));
    }

    /** The methods of all the bean's own types, overridden ones included. */
    List<MethodCode> ownMethods() {
        return hierarchy.stream().flatMap(type -> methodsOf(type).stream()).toList();
    }

    List<MethodCode> methodsOf(String type) {
        return List.copyOf(read(type).values());
    }

    /** The method that runs when {@code signature} is called on the bean. */
    @Nullable
    MethodCode implementation(String signature) {
        return firstIn(hierarchy, signature);
    }

    /** The method that {@code type} declares or inherits, if the type is the bean's own or nested. */
    @Nullable
    MethodCode declaration(String type, String signature) {
        if (isOwn(type)) {
            return firstIn(hierarchy.subList(hierarchy.indexOf(type), hierarchy.size()), signature);
        }
        return isNested(type) ? read(type).get(signature) : null;
    }

    private @Nullable MethodCode firstIn(List<String> types, String signature) {
        for (String type : types) {
            MethodCode method = read(type).get(signature);
            if (method != null && !method.is(Opcodes.ACC_ABSTRACT)) {
                return method;
            }
        }
        return null;
    }

    private Map<String, MethodCode> read(String type) {
        return methodsByClass.computeIfAbsent(type, unread -> {
            Map<String, MethodCode> methods = new LinkedHashMap<>();
            try (InputStream file = beanClass.getResourceAsStream("/" + type + ".class")) {
                if (file != null) {
                    new ClassReader(file)
                            .accept(new MethodReader(type, methods), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
                }
            } catch (IOException | RuntimeException e) {
                // A check must not stop an application that would work.
                System.getLogger(BeanCode.class.getName()).log(Level.DEBUG, "Cannot read the class " + type, e);
            }
            return methods;
        });
    }

    private static Stream<Class<?>> withSuperinterfaces(Class<?> type) {
        return Stream.concat(Stream.of(type), Stream.of(type.getInterfaces()).flatMap(BeanCode::withSuperinterfaces));
    }

    private static final class MethodReader extends ClassVisitor {

        private final String type;
        private final Map<String, MethodCode> methods;

        MethodReader(String type, Map<String, MethodCode> methods) {
            super(SpringAsmInfo.ASM_VERSION);
            this.type = type;
            this.methods = methods;
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String generics, String @Nullable [] exceptions) {
            MethodCode method = new MethodCode(type, access, name, descriptor, new ArrayList<>());
            methods.put(method.signature(), method);
            return new CallCollector(method.calls());
        }
    }
}
