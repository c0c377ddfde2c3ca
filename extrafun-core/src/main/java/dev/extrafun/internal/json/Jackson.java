package dev.extrafun.internal.json;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.TransferQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One mapper of Jackson 2 or 3. The two have the same shape but share no types beyond the annotations, so each has an
 * adapter that only connects it to the rules in this package.
 */
interface Jackson {

    int MAX_DEPTH = 500;

    /** What a declared container type is read as, where Jackson has no class for it or one that loses the order. */
    Map<Class<?>, Class<?>> CONTAINER_CLASSES = Map.of(
            Map.class, LinkedHashMap.class,
            Set.class, LinkedHashSet.class,
            BlockingQueue.class, LinkedBlockingQueue.class,
            BlockingDeque.class, LinkedBlockingDeque.class,
            TransferQueue.class, LinkedTransferQueue.class);

    /** Writes all the fields of a subclass also at the root, where Jackson would silently keep to the declared type. */
    void write(@Nullable Object value, Type type, OutputStream out) throws IOException;

    @Nullable
    Object read(byte[] json, Type type, boolean exactly) throws IOException;

    /** Hands over Jackson's plan for reading a type, which is valid during the call. */
    void inspect(Type type, Consumer<ReadPlan> inspector) throws IOException;

    /** Returns the fields that are written for a class: none if it has a serializer of its own. */
    List<StoredField> fieldsOf(Class<?> type) throws IOException;

    AnnotationRules rules();

    /** Returns how to turn this Jackson's {@code JsonNode} into plain values and back. */
    StandIn<?, ?> nodes();

    /** Returns a failure's message without the location and path that Jackson appends: they hold map keys. */
    @Nullable
    String reason(Exception failure);

    /** Returns the steps from the root to where a failure happened, without the keys of maps. */
    String pathOf(Throwable failure);

    static boolean isPresent(String className) {
        try {
            Class.forName(className, false, Jackson.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
