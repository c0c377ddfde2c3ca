package dev.extrafun.collect;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;

/** An array of any primitive type, as a list of its wrapper type {@code T}. */
final class PrimitiveArrayView<T> extends AbstractList<T> implements RandomAccess {

    private final Object array;

    PrimitiveArrayView(Object array) {
        this.array = array;
    }

    @Override
    public int size() {
        return Array.getLength(array);
    }

    @Override
    @SuppressWarnings("unchecked") // T is the wrapper of the component type
    public T get(int index) {
        return (T) Array.get(array, Objects.checkIndex(index, size()));
    }

    @Override
    public T set(int index, T element) {
        T previous = get(index);
        Array.set(array, index, previous.getClass().cast(requireNonNull(element, "element")));
        return previous;
    }
}
