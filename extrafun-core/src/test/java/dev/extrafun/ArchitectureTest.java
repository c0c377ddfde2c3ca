package dev.extrafun;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.extrafun");

    @Test
    void coreKnowsNoSpring() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..", "io.micrometer..", "org.slf4j..")
                .check(CORE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.extrafun.(**)").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void jacksonStaysBehindTheCodec() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.extrafun.internal.json")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("tools.jackson..", "com.fasterxml..")
                .check(CORE);
    }

    @Test
    void numbersStandApart() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.extrafun.number", "dev.extrafun.random")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.extrafun.number", "dev.extrafun.random", "org.apache.commons..")
                .check(CORE);
    }
}
