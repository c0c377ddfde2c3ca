package dev.extrafun.spring.internal.json;

import dev.extrafun.internal.json.StandIn;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;

/** The stored form of a {@link Page}. */
record StoredPage<T>(List<T> content, StoredPageable pageable, long total) {

    @SuppressWarnings("rawtypes") // Class literals have no type arguments.
    static List<StandIn<?, ?>> standIns() {
        return List.of(
                new StandIn<>(Page.class, StoredPage.class, StoredPage::of, StoredPage::toPage),
                new StandIn<>(PageImpl.class, StoredPage.class, StoredPage::of, StoredPage::toPage));
    }

    private static StoredPage<?> of(Page<?> page) {
        return new StoredPage<>(page.getContent(), StoredPageable.of(page.getPageable()), page.getTotalElements());
    }

    private PageImpl<T> toPage() {
        return new PageImpl<>(content, pageable.toPageable(), total);
    }
}
