package dev.extrafun.spring.internal.json;

import dev.extrafun.internal.json.StandIn;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Lets Spring's web and paging classes be stored, in an application that has them. */
public final class SpringStandIns implements StandIn.Provider {

    /** For the {@link java.util.ServiceLoader}. */
    public SpringStandIns() {}

    @Override
    public List<StandIn<?, ?>> standIns() {
        List<StandIn<?, ?>> standIns = new ArrayList<>();
        if (isPresent("org.springframework.http.ResponseEntity")) {
            standIns.add(StoredResponseEntity.standIn());
            standIns.add(StoredProblem.standIn());
        }
        if (isPresent("org.springframework.data.domain.Page")) {
            standIns.addAll(StoredPage.standIns());
            standIns.addAll(StoredSlice.standIns());
        }
        return standIns;
    }

    private static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, SpringStandIns.class.getClassLoader());
    }
}
