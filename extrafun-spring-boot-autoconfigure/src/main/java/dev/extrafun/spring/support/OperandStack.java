package dev.extrafun.spring.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.springframework.asm.Opcodes;

/** The JVM's operand stack, holding where each value came from. A {@code long} or {@code double} takes two slots. */
final class OperandStack implements Opcodes {

    /** A value whose origin does not matter. */
    static final Object OTHER = "other";

    private final List<Object> slots = new ArrayList<>();

    OperandStack copy() {
        OperandStack copy = new OperandStack();
        copy.slots.addAll(slots);
        return copy;
    }

    /** Where two paths meet, an origin stays known only if it is the same on both. */
    OperandStack merge(OperandStack other) {
        for (int i = 0; i < slots.size(); i++) {
            if (i >= other.slots.size() || !slots.get(i).equals(other.slots.get(i))) {
                slots.set(i, OTHER);
            }
        }
        return this;
    }

    void push(Object origin) {
        slots.add(origin);
    }

    /** Removes the top slots, and returns them from the lowest up. */
    List<Object> pop(int count) {
        List<Object> top = slots.subList(Math.max(0, slots.size() - count), slots.size());
        List<Object> popped = new ArrayList<>(Collections.nCopies(count - top.size(), OTHER));
        popped.addAll(top);
        top.clear();
        return popped;
    }

    /** Removes {@code popped} slots, and adds {@code pushed} of no interest. */
    void replace(int popped, int pushed) {
        pop(popped);
        slots.addAll(Collections.nCopies(pushed, OTHER));
    }

    /** Runs an instruction that has no operand in the code. */
    void execute(int opcode) {
        switch (opcode) {
            case DUP, DUP_X1, DUP_X2 -> duplicate(1, opcode - DUP);
            case DUP2, DUP2_X1, DUP2_X2 -> duplicate(2, opcode - DUP2);
            case SWAP -> {
                List<Object> top = pop(2);
                Collections.reverse(top);
                slots.addAll(top);
            }
            default -> {
                // The rest compute on numbers and arrays, so only the height of the stack matters.
                int growth = growth(opcode);
                replace(Math.max(0, -growth), Math.max(0, growth));
            }
        }
    }

    private void duplicate(int count, int below) {
        List<Object> top = pop(count + below);
        slots.addAll(top.subList(below, top.size()));
        slots.addAll(top);
    }

    private static int growth(int opcode) {
        return switch (opcode) {
            case LCONST_0, LCONST_1, DCONST_0, DCONST_1 -> 2;
            case ACONST_NULL, ICONST_M1, ICONST_0, ICONST_1, ICONST_2, ICONST_3, ICONST_4, ICONST_5 -> 1;
            case FCONST_0, FCONST_1, FCONST_2, I2L, I2D, F2L, F2D -> 1;
            case IALOAD, FALOAD, AALOAD, BALOAD, CALOAD, SALOAD, POP, MONITORENTER, MONITOREXIT -> -1;
            case IADD, ISUB, IMUL, IDIV, IREM, IAND, IOR, IXOR, FADD, FSUB, FMUL, FDIV, FREM -> -1;
            case ISHL, ISHR, IUSHR, LSHL, LSHR, LUSHR, L2I, L2F, D2I, D2F, FCMPL, FCMPG -> -1;
            case LADD, LSUB, LMUL, LDIV, LREM, LAND, LOR, LXOR, DADD, DSUB, DMUL, DDIV, DREM, POP2 -> -2;
            case IASTORE, FASTORE, AASTORE, BASTORE, CASTORE, SASTORE, LCMP, DCMPL, DCMPG -> -3;
            case LASTORE, DASTORE -> -4;
            default -> 0;
        };
    }
}
