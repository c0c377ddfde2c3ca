package dev.extrafun.task;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds the field handles of this package's lock-free classes. */
final class VarHandles {

    private VarHandles() {}

    static VarHandle field(MethodHandles.Lookup owner, String name, Class<?> type) {
        try {
            return owner.findVarHandle(owner.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field " + name + " in " + owner.lookupClass(), e);
        }
    }
}
