package dev.extrafun.spring.internal.json;

import dev.extrafun.internal.json.StandIn;
import java.util.List;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;

/** The stored form of a {@link Slice}, which is a page without a total. */
record StoredSlice<T>(List<T> content, StoredPageable pageable, boolean hasNext) {

    @SuppressWarnings("rawtypes") // Class literals have no type arguments.
    static List<StandIn<?, ?>> standIns() {
        return List.of(
                new StandIn<>(Slice.class, StoredSlice.class, StoredSlice::of, StoredSlice::toSlice),
                new StandIn<>(SliceImpl.class, StoredSlice.class, StoredSlice::of, StoredSlice::toSlice));
    }

    private static StoredSlice<?> of(Slice<?> slice) {
        return new StoredSlice<>(slice.getContent(), StoredPageable.of(slice.getPageable()), slice.hasNext());
    }

    private SliceImpl<T> toSlice() {
        return new SliceImpl<>(content, pageable.toPageable(), hasNext);
    }
}
