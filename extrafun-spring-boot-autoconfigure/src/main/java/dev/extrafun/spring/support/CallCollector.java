package dev.extrafun.spring.support;

import static dev.extrafun.spring.support.OperandStack.OTHER;

import dev.extrafun.spring.support.MethodCode.Call;
import dev.extrafun.spring.support.MethodCode.Enclosing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Lists the calls in one method, with the origin of each receiver and argument. The instruction of a call does not tell
 * {@code this.charge()} from {@code proxy.charge()}, so this follows the values through the stack, in one pass.
 */
final class CallCollector extends MethodVisitor {

    private static final String LAMBDA_FACTORY = "java/lang/invoke/LambdaMetafactory";

    private final List<Call> calls;
    private final Map<Label, OperandStack> stacksAtJumps = new HashMap<>();

    /** The local variables that have been assigned. Any other still holds a parameter. */
    private final Map<Integer, Object> assigned = new HashMap<>();

    private OperandStack stack = new OperandStack();
    private boolean fallsThrough = true;

    CallCollector(List<Call> calls) {
        super(SpringAsmInfo.ASM_VERSION);
        this.calls = calls;
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        List<Object> origins = stack.pop(argumentSlots(descriptor) + (opcode == Opcodes.INVOKESTATIC ? 0 : 1));
        for (Object origin : origins) {
            if (origin instanceof Call lambda) {
                lambda.passedTo().add(owner + "." + name);
            }
        }
        calls.add(new Call(owner, name, descriptor, opcode, origins));
        stack.replace(0, Type.getReturnType(descriptor).getSize());
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
        List<Object> captured = stack.pop(argumentSlots(descriptor));
        if (bootstrap.getOwner().equals(LAMBDA_FACTORY) && arguments[1] instanceof Handle body) {
            if (body.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
                captured.add(0, OTHER);
            }
            Call lambda = new Call(body.getOwner(), body.getName(), body.getDesc(), opcodeOf(body), captured);
            calls.add(lambda);
            stack.push(lambda);
        } else {
            stack.replace(0, Type.getReturnType(descriptor).getSize());
        }
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
        switch (opcode) {
            case Opcodes.ALOAD -> stack.push(assigned.getOrDefault(variable, variable));
            case Opcodes.ASTORE -> assigned.put(variable, stack.pop(1).get(0));
            case Opcodes.ILOAD, Opcodes.FLOAD -> stack.replace(0, 1);
            case Opcodes.LLOAD, Opcodes.DLOAD -> stack.replace(0, 2);
            case Opcodes.ISTORE, Opcodes.FSTORE -> stack.replace(1, 0);
            case Opcodes.LSTORE, Opcodes.DSTORE -> stack.replace(2, 0);
            default -> {}
        }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        Type type = Type.getType(descriptor);
        if (opcode == Opcodes.GETFIELD && name.startsWith("this$")) {
            stack.pop(1);
            stack.push(new Enclosing(type.getInternalName()));
            return;
        }
        int receiver = opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD ? 1 : 0;
        boolean reads = opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC;
        stack.replace(receiver + (reads ? 0 : type.getSize()), reads ? type.getSize() : 0);
    }

    @Override
    public void visitInsn(int opcode) {
        stack.execute(opcode);
        fallsThrough = opcode != Opcodes.ATHROW && (opcode < Opcodes.IRETURN || opcode > Opcodes.RETURN);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        stack.replace(opcode == Opcodes.NEWARRAY ? 1 : 0, 1);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode != Opcodes.CHECKCAST) {
            stack.replace(opcode == Opcodes.NEW ? 0 : 1, 1);
        }
    }

    @Override
    public void visitLdcInsn(Object constant) {
        stack.replace(0, constant instanceof Long || constant instanceof Double ? 2 : 1);
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        stack.replace(dimensions, 1);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        boolean comparesTwo = opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE;
        fallsThrough = opcode != Opcodes.GOTO;
        if (fallsThrough) {
            stack.pop(comparesTwo ? 2 : 1);
        }
        jumpTo(target);
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
        switchTo(otherwise, cases);
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
        switchTo(otherwise, cases);
    }

    @Override
    public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
        OperandStack withException = new OperandStack();
        withException.push(OTHER);
        stacksAtJumps.put(handler, withException);
    }

    @Override
    public void visitLabel(Label label) {
        OperandStack jumped = stacksAtJumps.get(label);
        if (jumped != null) {
            stack = fallsThrough ? stack.merge(jumped) : jumped;
            fallsThrough = true;
        }
    }

    private void switchTo(Label otherwise, Label[] cases) {
        stack.pop(1);
        jumpTo(otherwise);
        for (Label target : cases) {
            jumpTo(target);
        }
        fallsThrough = false;
    }

    private void jumpTo(Label target) {
        stacksAtJumps.merge(target, stack.copy(), OperandStack::merge);
    }

    private static int argumentSlots(String descriptor) {
        int slots = 0;
        for (Type argument : Type.getArgumentTypes(descriptor)) {
            slots += argument.getSize();
        }
        return slots;
    }

    private static int opcodeOf(Handle handle) {
        return switch (handle.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_INVOKEVIRTUAL, Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEVIRTUAL;
            default -> Opcodes.INVOKESPECIAL;
        };
    }
}
