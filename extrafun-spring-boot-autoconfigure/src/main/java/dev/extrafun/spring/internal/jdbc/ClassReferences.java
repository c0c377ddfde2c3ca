package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.WithTimeout;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** What the bytecode of one class refers to: the methods that it calls, the classes that it creates, its annotations. */
final class ClassReferences extends ClassVisitor {

    private static final String RUNNER_IN_SIGNATURE = Type.getDescriptor(TaskRunner.class);
    private static final String STATIC_INITIALIZER = "<clinit>";

    /** All methods of a class that have one name, or the whole class if {@code method} is null. */
    record Reference(String className, @Nullable String method, boolean isAnnotation) {

        static Reference toClass(String className) {
            return new Reference(className, null, false);
        }

        /** Whoever creates an object may call any of its methods, through an interface too. */
        static Reference toCall(String internalName, String method) {
            String className = ClassUtils.convertResourcePathToClassName(internalName);
            return method.equals("<init>") ? toClass(className) : new Reference(className, method, false);
        }

        static Reference toAnnotation(String descriptor) {
            return new Reference(Type.getType(descriptor).getClassName(), null, true);
        }

        boolean isLimit() {
            return className.equals(TaskRunner.class.getName())
                    || className.equals(WithTimeout.class.getName())
                    || (className.equals(Tasks.class.getName())
                            && !"shielded".equals(method)
                            && !"runShielded".equals(method));
        }
    }

    private final List<String> supertypes = new ArrayList<>();
    private final Set<Reference> outsideMethods = new HashSet<>();
    private final Map<String, Set<Reference>> byMethod = new HashMap<>();

    private ClassReferences() {
        super(SpringAsmInfo.ASM_VERSION);
    }

    /** Empty for a class without a class file, such as a proxy's. */
    static Optional<ClassReferences> of(Class<?> type) {
        try (InputStream bytes = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (bytes == null) {
                return Optional.empty();
            }
            ClassReferences references = new ClassReferences();
            new ClassReader(bytes).accept(references, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            return Optional.of(references);
        } catch (IOException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }

    /** What the named part of this class refers to, and the same part of its supertypes. */
    Set<Reference> from(Reference origin) {
        Set<Reference> found = new HashSet<>();
        supertypes.forEach(supertype -> found.add(new Reference(supertype, origin.method(), false)));
        if (origin.method() == null) {
            found.addAll(outsideMethods);
            byMethod.values().forEach(found::addAll);
        } else {
            found.addAll(byMethod.getOrDefault(origin.method(), Set.of()));
        }
        return found;
    }

    @Override
    public void visit(
            int version,
            int access,
            String name,
            @Nullable String signature,
            @Nullable String parent,
            String[] interfaces) {
        if (parent != null) {
            supertypes.add(ClassUtils.convertResourcePathToClassName(parent));
        }
        for (String implemented : interfaces) {
            supertypes.add(ClassUtils.convertResourcePathToClassName(implemented));
        }
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
        outsideMethods.add(Reference.toAnnotation(descriptor));
        return null;
    }

    @Override
    public @Nullable FieldVisitor visitField(
            int access, String name, String descriptor, @Nullable String signature, @Nullable Object value) {
        noteRunnerIn(descriptor, signature, outsideMethods);
        return null;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        Set<Reference> found = byMethod.computeIfAbsent(name, unused -> new HashSet<>());
        noteRunnerIn(descriptor, signature, found);
        return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                found.add(Reference.toAnnotation(annotation));
                return null;
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String method, String type, boolean isInterface) {
                found.add(Reference.toCall(owner, method));
            }

            @Override
            public void visitFieldInsn(int opcode, String owner, String field, String type) {
                found.add(Reference.toCall(owner, STATIC_INITIALIZER));
            }

            /** A framework may be given a class to instantiate, as Quartz is given a job. */
            @Override
            public void visitLdcInsn(Object constant) {
                if (constant instanceof Type type && type.getSort() == Type.OBJECT) {
                    found.add(Reference.toClass(type.getClassName()));
                }
            }

            /** A lambda's body and the target of a method reference are among the arguments. */
            @Override
            public void visitInvokeDynamicInsn(String method, String type, Handle bootstrap, Object... arguments) {
                for (Object argument : arguments) {
                    if (argument instanceof Handle target) {
                        found.add(Reference.toCall(target.getOwner(), target.getName()));
                    }
                }
            }
        };
    }

    /** A bean may have the runner injected only to pass it on. */
    private static void noteRunnerIn(String descriptor, @Nullable String signature, Set<Reference> found) {
        if ((signature == null ? descriptor : signature).contains(RUNNER_IN_SIGNATURE)) {
            found.add(Reference.toClass(TaskRunner.class.getName()));
        }
    }
}
