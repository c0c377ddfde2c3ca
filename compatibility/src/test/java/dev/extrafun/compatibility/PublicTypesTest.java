package dev.extrafun.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiMethod;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javassist.CtClass;
import javassist.CtMember;
import javassist.NotFoundException;
import javassist.bytecode.AnnotationDefaultAttribute;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the public and protected classes and members with japicmp. Packages named {@code internal} are left out. */
class PublicTypesTest {

    private static final Pattern THIRD_PARTY = Pattern.compile("(?!dev\\.extrafun\\.).*");

    @ParameterizedTest
    @MethodSource("dev.extrafun.compatibility.Version#releases")
    void nothingBreaksBinariesOrSources(Version release) {
        var options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        Version.dependencies().forEach(jar -> options.getClassPathEntries().add(jar.toString()));
        // The integrations are optional, so not every library that a new class extends is on this class path.
        options.getIgnoreMissingClasses().setIgnoreMissingClassRegularExpression(List.of(THIRD_PARTY));

        List<JApiClass> types = new JarArchiveComparator(options).compare(archives(release), archives(Version.TODAY));

        assertThat(types).extracting(JApiClass::getFullyQualifiedName).contains("dev.extrafun.once.Once");
        assertThat(types.stream().filter(PublicTypesTest::isPromised).flatMap(type -> breaksOf(type).stream()))
                .isEmpty();
    }

    private static boolean isPromised(JApiClass type) {
        return type.getOldClass().filter(PublicTypesTest::isWithinReach).isPresent();
    }

    /** A type nested in an interface is public in its class file, even if no user can name that interface. */
    private static boolean isWithinReach(CtClass type) {
        try {
            CtClass enclosing = type.getDeclaringClass();
            return !type.getName().contains(".internal.")
                    && isVisible(type.getModifiers())
                    && (enclosing == null || isWithinReach(enclosing));
        } catch (NotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A member counts as it was released, or else as it is today. */
    private static boolean isVisible(Optional<? extends CtMember> released, Optional<? extends CtMember> today) {
        return isVisible((released.isPresent() ? released : today).orElseThrow().getModifiers());
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static List<String> breaksOf(JApiClass type) {
        String name = type.getFullyQualifiedName();
        List<String> breaks = new ArrayList<>();
        addBreaks(breaks, name, type);
        addBreaks(breaks, name + ", its superclass", type.getSuperclass());
        type.getInterfaces().stream()
                .filter(implemented -> isWithinReach(implemented.getCtClass()))
                .forEach(implemented ->
                        addBreaks(breaks, name + " as " + implemented.getFullyQualifiedName(), implemented));
        type.getConstructors().stream()
                .filter(constructor -> isVisible(constructor.getOldConstructor(), constructor.getNewConstructor()))
                .forEach(constructor -> addBreaks(breaks, name + ", a constructor", constructor));
        type.getFields().stream()
                .filter(field -> isVisible(field.getOldFieldOptional(), field.getNewFieldOptional()))
                .forEach(field -> addBreaks(breaks, name + "." + field.getName(), field));
        type.getMethods().stream()
                .filter(method -> isVisible(method.getOldMethod(), method.getNewMethod()))
                .filter(method -> !isNewAttributeWithDefault(method))
                .forEach(method -> addBreaks(breaks, name + "." + method.getName() + "()", method));
        return breaks;
    }

    private static void addBreaks(List<String> breaks, String place, JApiCompatibility element) {
        element.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> breaks.add(place + ": " + change.getType()));
    }

    /** Such an attribute of an annotation is an abstract method in the class file, but no user has to supply it. */
    private static boolean isNewAttributeWithDefault(JApiMethod method) {
        return method.getOldMethod().isEmpty()
                && method.getNewMethod()
                        .map(added -> added.getMethodInfo2().getAttribute(AnnotationDefaultAttribute.tag))
                        .isPresent();
    }

    private static List<JApiCmpArchive> archives(Version version) {
        return version.libraryJars().stream()
                .map(Path::toFile)
                .map(jar -> new JApiCmpArchive(jar, version.name()))
                .toList();
    }
}
