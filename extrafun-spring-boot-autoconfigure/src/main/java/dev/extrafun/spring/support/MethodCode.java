package dev.extrafun.spring.support;

import java.util.ArrayList;
import java.util.List;
import org.springframework.asm.Opcodes;

/**
 * A method as its class file has it, with the calls that it makes.
 *
 * @param owner the internal name of its class
 */
record MethodCode(String owner, int access, String name, String descriptor, List<Call> calls) {

    /** The origin of an inner class's enclosing instance, whose class has the internal name {@code type}. */
    record Enclosing(String type) {}

    /**
     * A call, or the creation of a lambda or method reference, which stands for the call that it will make.
     *
     * @param isVirtual whether the receiver's class chooses the method
     * @param origins for each slot of the receiver and the arguments: the caller's own parameter as the number of its
     *     slot, an {@link Enclosing}, or something else
     * @param passedTo for a lambda, the methods that it is an argument of, as {@code owner.name}
     */
    record Call(
            String owner,
            String name,
            String descriptor,
            boolean hasReceiver,
            boolean isVirtual,
            List<Object> origins,
            List<String> passedTo) {

        Call(String owner, String name, String descriptor, int opcode, List<Object> origins) {
            this(
                    owner,
                    name,
                    descriptor,
                    opcode != Opcodes.INVOKESTATIC,
                    opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE,
                    origins,
                    new ArrayList<>());
        }

        String signature() {
            return name + descriptor;
        }
    }

    String signature() {
        return name + descriptor;
    }

    /** Whether the method has any of the flags, such as {@link Opcodes#ACC_PRIVATE}. */
    boolean is(int flags) {
        return (access & flags) != 0;
    }

    boolean isConstructor() {
        return name.equals("<init>");
    }

    /** {@code Class.method}, for messages. */
    String shortName() {
        String type = owner.substring(owner.lastIndexOf('/') + 1);
        // Like Class.getSimpleName(), but an anonymous class keeps the name of the class around it.
        type = type.replaceFirst(".*\\$(?=\\D)", "");
        return isConstructor() ? "the constructor of " + type : type + "." + name;
    }
}
