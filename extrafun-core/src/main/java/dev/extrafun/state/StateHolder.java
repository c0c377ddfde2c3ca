package dev.extrafun.state;

import dev.extrafun.internal.MistakeException;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.internal.json.CheckingCodec;
import dev.extrafun.internal.json.Decoded;
import dev.extrafun.internal.json.Encoded;
import dev.extrafun.internal.json.Finding;
import dev.extrafun.lifecycle.Lifecycle;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.JsonCodecException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The user's object, seen as a source and a receiver of JSON. All calls to user code go through here. */
final class StateHolder {

    private final String subject;
    private final int version;
    private final Object target;
    private final JsonCodec codec;
    private final Mistakes mistakes;
    private final Type storedType;
    private final Type restoredType;

    StateHolder(String name, int version, Object target, Type declaredType, JsonCodec codec, Mistakes mistakes) {
        this.subject =
                "state " + MessageText.quote(name) + " of " + target.getClass().getName();
        this.version = version;
        this.target = target;
        this.codec = codec;
        this.mistakes = mistakes;
        if (!(target instanceof Storable<?>) && !(target instanceof Restorable<?>)) {
            throw new StateException(
                    "The " + subject + " can be neither stored nor restored.",
                    "Implement Storable and Restorable.",
                    null);
        }
        if (version < 1) {
            throw new StateException(
                    "The " + subject + " has version " + version + ".", "Number its versions from 1.", null);
        }
        this.storedType = Objects.requireNonNullElse(argumentOf(Storable.class, target, declaredType), Object.class);
        this.restoredType = target instanceof Restorable<?> ? rebuildableType(declaredType) : Object.class;
    }

    int version() {
        return version;
    }

    boolean isStorable() {
        return target instanceof Storable<?>;
    }

    boolean isRestorable() {
        return target instanceof Restorable<?>;
    }

    /** Returns the current state as compact JSON. */
    byte[] capture() {
        Object state = call("update() or store()", () -> {
            Lifecycle.update(target);
            return Objects.requireNonNull(((Storable<?>) target).store(), "store() returned null");
        });
        try {
            return JsonText.compact(encode(state));
        } catch (JsonCodecException e) {
            throw new StateException("The " + subject + " was not stored.", String.valueOf(e.getMessage()), e);
        }
    }

    /** Refuses JSON that would fail the next start-up, while the last snapshot is still there. */
    void checkRestorable(byte[] state) {
        try {
            if (isRestorable()) {
                codec.decodeExactly(state, restoredType);
            }
        } catch (JsonCodecException e) {
            throw new StateException(
                    "The " + subject + " was not stored, since it could not be restored. " + e.getMessage(),
                    "If it holds a subclass of a declared type, add @JsonTypeInfo(use = NAME) and @JsonSubTypes.",
                    e);
        }
    }

    /** Gives the object the state of a snapshot, which is not of a newer version. */
    @SuppressWarnings("unchecked") // The state was decoded to, or migrated by, the object's own type.
    void restore(Envelope envelope) {
        Restorable<Object> restorable = (Restorable<Object>) target;
        Object state = envelope.version() == version ? decode(envelope) : migrate(restorable, envelope);
        call("restore()", () -> {
            restorable.restore(state);
            return state;
        });
    }

    void init() {
        call("init()", () -> {
            Lifecycle.init(target);
            return target;
        });
    }

    private byte[] encode(Object state) {
        if (!(codec instanceof CheckingCodec checking)) {
            return codec.encode(state, storedType);
        }
        if (!isRestorable() || !storedType.equals(restoredType)) {
            return checking.encodeUnchecked(state, storedType);
        }
        Encoded encoded = checking.encodeChecked(state, storedType);
        report(encoded.findings());
        return encoded.bytes();
    }

    private void report(List<Finding> findings) {
        try {
            findings.forEach(finding -> mistakes.report(finding.problem("the " + subject), finding.remedy()));
        } catch (MistakeException strict) {
            throw new StateException(strict.problem(), strict.remedy(), strict);
        }
    }

    private Object decode(Envelope envelope) {
        Decoded decoded;
        Object state;
        try {
            decoded = codec instanceof CheckingCodec checking
                    ? checking.decodeChecked(envelope.state(), restoredType)
                    : new Decoded(codec.decodeExactly(envelope.state(), restoredType), List.of());
            state = Objects.requireNonNull(decoded.value(), "The state is null.");
        } catch (RuntimeException e) {
            throw new StateException(
                    "The snapshot does not fit the " + subject + ". " + e.getMessage(),
                    "If the state's shape has changed, raise the version in @Persisted and override migrate(Snapshot).",
                    e);
        }
        report(decoded.findings());
        return state;
    }

    private Object migrate(Restorable<Object> restorable, Envelope envelope) {
        try {
            return Objects.requireNonNull(restorable.migrate(new OldSnapshot(envelope)), "migrate() returned null");
        } catch (RuntimeException e) {
            throw new StateException(
                    "The " + subject + " cannot be migrated from version " + envelope.version() + " to " + version
                            + ": " + e + ".",
                    "Make migrate(Snapshot) convert version " + envelope.version() + ".",
                    e);
        }
    }

    // Exception, because Kotlin and Lombok throw checked ones undeclared.
    private Object call(String method, Callable<Object> userCode) {
        try {
            return userCode.call();
        } catch (Exception e) {
            throw new StateException(
                    "For the " + subject + ", " + method + " failed: " + e + ".", "Correct that method.", e);
        }
    }

    private Type rebuildableType(Type declaredType) {
        Type type = argumentOf(Restorable.class, target, declaredType);
        if (type == null) {
            throw new StateException(
                    "The type of the " + subject + " is not known.",
                    "Implement Restorable with a complete type, or give the type arguments in the @Bean method's"
                            + " return type.",
                    null);
        }
        try {
            if (codec instanceof CheckingCodec checking) {
                report(checking.checkType(type));
            } else {
                codec.requireRebuildable(type);
            }
            return type;
        } catch (JsonCodecException e) {
            throw new StateException("The " + subject + " could never be restored.", String.valueOf(e.getMessage()), e);
        }
    }

    private static @Nullable Type argumentOf(Class<?> generic, Object target, Type declaredType) {
        return TypeArguments.find(target.getClass(), generic)
                .or(() -> TypeArguments.find(declaredType, generic))
                .orElse(null);
    }

    private final class OldSnapshot implements Snapshot {
        private final Envelope envelope;

        OldSnapshot(Envelope envelope) {
            this.envelope = envelope;
        }

        @Override
        public int version() {
            return envelope.version();
        }

        @Override
        @SuppressWarnings("unchecked") // Class.cast would refuse a primitive type.
        public <T> T as(Class<T> type) {
            return (T) read(type);
        }

        @Override
        @SuppressWarnings("unchecked") // The reference holds the type T.
        public <T> T as(TypeRef<T> type) {
            return (T) read(type.type);
        }

        private Object read(Type type) {
            return Objects.requireNonNull(codec.decode(envelope.state(), type), "The state is null");
        }
    }
}
