package dev.extrafun.spring;

import dev.extrafun.spring.support.StatusSection;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The read-only Actuator endpoint. Each feature that is switched on contributes its own sections. */
@Endpoint(id = "extrafun")
final class ExtraFunEndpoint {

    private final ObjectProvider<StatusSection> sections;

    ExtraFunEndpoint(ObjectProvider<StatusSection> sections) {
        this.sections = sections;
    }

    @ReadOperation
    public Map<String, Object> status() {
        Map<String, Object> status = new TreeMap<>();
        sections.forEach(section -> status.put(section.name(), section.content().get()));
        return status;
    }
}
