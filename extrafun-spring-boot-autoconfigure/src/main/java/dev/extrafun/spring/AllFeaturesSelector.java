package dev.extrafun.spring;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfigurationImportSelector;
import org.springframework.boot.context.annotation.DeterminableImports;
import org.springframework.core.annotation.AnnotationAttributes;
import org.springframework.core.type.AnnotationMetadata;

/** Picks ours out of all auto-configurations, so that {@link AutoConfigureExtraFun} needs no list of its own. */
final class AllFeaturesSelector extends AutoConfigurationImportSelector implements DeterminableImports {

    private static final String OURS = AllFeaturesSelector.class.getPackageName() + ".";

    @Override
    protected Class<?> getAnnotationClass() {
        return AutoConfigureExtraFun.class;
    }

    @Override
    protected List<String> getCandidateConfigurations(
            AnnotationMetadata metadata, @Nullable AnnotationAttributes attributes) {
        return super.getCandidateConfigurations(metadata, attributes).stream()
                .filter(name -> name.startsWith(OURS))
                .toList();
    }

    @Override
    protected Set<String> getExclusions(AnnotationMetadata metadata, @Nullable AnnotationAttributes attributes) {
        Set<String> excluded = new HashSet<>(getExcludeAutoConfigurationsProperty());
        excluded.removeIf(name -> !name.startsWith(OURS));
        return excluded;
    }

    /** Lets tests that differ only in unrelated annotations share a context. */
    @Override
    public Set<Object> determineImports(AnnotationMetadata metadata) {
        return Set.of(AllFeaturesSelector.class);
    }
}
