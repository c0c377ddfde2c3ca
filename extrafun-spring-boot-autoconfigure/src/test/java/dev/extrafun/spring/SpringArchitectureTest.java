package dev.extrafun.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class SpringArchitectureTest {

    private static final JavaClasses MODULE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.extrafun.spring");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.extrafun.(**)").should().beFreeOfCycles().check(MODULE);
    }

    @Test
    void needsNeitherNumbersNorAnythingThatSwitchesOnOtherBootBehaviour() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.extrafun.number", "dev.extrafun.random", "org.aspectj..", "com.github.benmanes..")
                .check(MODULE);
    }
}
