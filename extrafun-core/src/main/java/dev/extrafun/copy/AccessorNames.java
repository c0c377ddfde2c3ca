package dev.extrafun.copy;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.SerializedLambda;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Finds the method behind a reference such as {@code Point::x}, once for each place in the code that has one. */
final class AccessorNames {

    /** The values are of the JDK's own types, so they keep no class loader alive. */
    private static final ClassValue<AtomicReference<String>> NAMES = new ClassValue<>() {
        @Override
        protected AtomicReference<String> computeValue(Class<?> type) {
            return new AtomicReference<>();
        }
    };

    private AccessorNames() {}

    static String of(XCopy.Accessor<?, ?> accessor) {
        AtomicReference<String> known = NAMES.get(accessor.getClass());
        String name = known.get();
        if (name == null) {
            name = inspect(accessor);
            known.set(name);
        }
        return name;
    }

    private static String inspect(XCopy.Accessor<?, ?> accessor) {
        try (Inspector inspector = new Inspector()) {
            inspector.writeObject(accessor);
            SerializedLambda lambda = inspector.lambda;
            if (lambda == null
                    || lambda.getImplMethodKind() == MethodHandleInfo.REF_invokeStatic
                    || !lambda.getImplMethodSignature().startsWith("()")) {
                throw new IllegalArgumentException(
                        "field must be a method reference such as Point::x, not a lambda; or else give the field's name");
            }
            return lambda.getImplMethodName();
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot inspect " + accessor.getClass().getName(), e);
        }
    }

    /** Has the JDK ask for the lambda's description, which needs no package opened. Nothing is serialized. */
    private static final class Inspector extends ObjectOutputStream {

        private @Nullable SerializedLambda lambda;

        Inspector() throws IOException {
            super(OutputStream.nullOutputStream());
            enableReplaceObject(true);
        }

        @Override
        protected @Nullable Object replaceObject(Object replacement) {
            lambda = replacement instanceof SerializedLambda described ? described : null;
            return null;
        }
    }
}
