package dev.extrafun.collect;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.NoSuchElementException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Lists end to end. It keeps no sizes, since the parts may change, and iterates with the parts' own iterators. */
final class ConcatView<T extends @Nullable Object> extends AbstractList<T> {

    private final List<List<T>> parts;

    ConcatView(List<List<T>> parts) {
        this.parts = parts.isEmpty() ? List.of(Collections.emptyList()) : parts;
    }

    @Override
    public int size() {
        long size = 0;
        for (List<T> part : parts) {
            size += part.size();
        }
        return (int) Math.min(size, Integer.MAX_VALUE);
    }

    @Override
    public T get(int index) {
        Position position = locate(index, false);
        return parts.get(position.part).get(position.offset);
    }

    @Override
    public T set(int index, T element) {
        Position position = locate(index, false);
        return parts.get(position.part).set(position.offset, element);
    }

    @Override
    public void sort(@Nullable Comparator<? super T> comparator) {
        List<T> sorted = new ArrayList<>(this);
        sorted.sort(comparator);
        overwrite(sorted);
    }

    @Override
    public void replaceAll(UnaryOperator<T> operator) {
        List<T> replaced = new ArrayList<>(this);
        replaced.replaceAll(requireNonNull(operator, "operator"));
        overwrite(replaced);
    }

    /** All or nothing: a sort that stopped at a read-only part would lose elements. */
    private void overwrite(List<T> elements) {
        List<List<T>> before = parts.stream().<List<T>>map(ArrayList::new).toList();
        Iterator<T> source = elements.iterator();
        int written = 0;
        try {
            for (; written < parts.size(); written++) {
                overwrite(parts.get(written), source);
            }
        } catch (RuntimeException refused) {
            for (; written >= 0; written--) {
                try {
                    overwrite(parts.get(written), before.get(written).iterator());
                } catch (RuntimeException refusedAgain) {
                    refused.addSuppressed(refusedAgain);
                }
            }
            throw refused;
        }
    }

    private void overwrite(List<T> part, Iterator<T> source) {
        if (!part.isEmpty()) {
            part.replaceAll(old -> source.next());
        }
    }

    @Override
    public Iterator<T> iterator() {
        return listIterator(0);
    }

    @Override
    public ListIterator<T> listIterator(int index) {
        return new Cursor(index);
    }

    private Position locate(int index, boolean endAllowed) {
        int offset = index;
        for (int part = 0; part < parts.size() && offset >= 0; part++) {
            int size = parts.get(part).size();
            if (offset < size || (endAllowed && offset == size)) {
                return new Position(part, offset);
            }
            offset -= size;
        }
        throw new IndexOutOfBoundsException("index " + index + " is out of bounds for size " + size());
    }

    private record Position(int part, int offset) {}

    private final class Cursor implements ListIterator<T> {

        private int index;
        private int part;
        private ListIterator<T> inPart;
        private @Nullable ListIterator<T> lastMoved;

        Cursor(int index) {
            Position position = locate(index, true);
            this.index = index;
            this.part = position.part;
            this.inPart = parts.get(part).listIterator(position.offset);
        }

        @Override
        public boolean hasNext() {
            while (!inPart.hasNext() && part < parts.size() - 1) {
                inPart = parts.get(++part).listIterator();
            }
            return inPart.hasNext();
        }

        @Override
        public boolean hasPrevious() {
            while (!inPart.hasPrevious() && part > 0) {
                List<T> earlier = parts.get(--part);
                inPart = earlier.listIterator(earlier.size());
            }
            return inPart.hasPrevious();
        }

        @Override
        public T next() {
            if (!hasNext()) {
                throw new NoSuchElementException("The iterator is at the end of the list");
            }
            index++;
            lastMoved = inPart;
            return inPart.next();
        }

        @Override
        public T previous() {
            if (!hasPrevious()) {
                throw new NoSuchElementException("The iterator is at the start of the list");
            }
            index--;
            lastMoved = inPart;
            return inPart.previous();
        }

        @Override
        public int nextIndex() {
            return index;
        }

        @Override
        public int previousIndex() {
            return index - 1;
        }

        @Override
        public void set(T element) {
            if (lastMoved == null) {
                throw new IllegalStateException("Call next or previous before set");
            }
            lastMoved.set(element);
        }

        @Override
        public void add(T element) {
            throw fixedSize();
        }

        @Override
        public void remove() {
            throw fixedSize();
        }
    }

    @Override
    public void add(int index, T element) {
        throw fixedSize();
    }

    @Override
    public T remove(int index) {
        throw fixedSize();
    }

    private static UnsupportedOperationException fixedSize() {
        return new UnsupportedOperationException("A concatView cannot add or remove; change one of its lists instead");
    }
}
