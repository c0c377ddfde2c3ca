package dev.extrafun.once;

/**
 * The life of a {@link HeldKey}. Its outcome rests on two events, which come in either order and on any thread: the work
 * ends, and its transaction ends. A store <em>joins</em> a transaction if it writes on that transaction's connection;
 * any other store <em>follows</em> it, and is written after its end.
 */
enum HeldKeyState {

    /** The work runs outside a transaction, or its transaction has committed. The lease is renewed. */
    RUNNING,

    /** The work runs in a transaction that the store follows. The lease is renewed. */
    RUNNING_FOLLOWING,

    /** The work runs in a transaction that the store has joined. The database's lock guards the key. */
    RUNNING_JOINED,

    /** A followed transaction has rolled back. The key stays held until the work ends, and is then freed. */
    RUNNING_ROLLED_BACK,

    /** A joined transaction has rolled back, and taken the claim with it. Callers here still wait for the work. */
    RUNNING_UNCLAIMED,

    /** The result is ready, and is written if the followed transaction commits. */
    AWAITING_COMMIT,

    /** The work has ended, and the joined transaction's own thread has yet to write the outcome. */
    UNWRITTEN_IN_TRANSACTION,

    /** The result is in the joined transaction, and shares its fate. */
    WRITTEN_IN_TRANSACTION,

    /** The result is being recorded, or the key freed, outside any transaction. */
    WRITING,

    /** That write has failed. It is repeated in the background, and by every caller that meets the key. */
    RETRYING,

    /** The store alone knows about the key. */
    ENDED;

    enum Event {
        WORK_SUCCEEDED,
        WORK_FAILED,
        COMMITTED,
        ROLLED_BACK,
        /** The store has taken a result, or never will. */
        RECORDED,
        /** The store has freed the key. */
        RELEASED,
        WRITE_FAILED
    }

    /** All transitions. An event that is not listed for a state leaves it as it is. */
    HeldKeyState after(Event event) {
        return switch (this) {
            case RUNNING, RUNNING_ROLLED_BACK ->
                switch (event) {
                    case WORK_SUCCEEDED, WORK_FAILED -> WRITING;
                    default -> this;
                };
            case RUNNING_FOLLOWING ->
                switch (event) {
                    case WORK_SUCCEEDED -> AWAITING_COMMIT;
                    case WORK_FAILED -> WRITING;
                    case COMMITTED -> RUNNING;
                    case ROLLED_BACK -> RUNNING_ROLLED_BACK;
                    default -> this;
                };
            case RUNNING_JOINED ->
                switch (event) {
                    case WORK_SUCCEEDED, WORK_FAILED -> UNWRITTEN_IN_TRANSACTION;
                    case COMMITTED -> RUNNING;
                    case ROLLED_BACK -> RUNNING_UNCLAIMED;
                    default -> this;
                };
            case RUNNING_UNCLAIMED ->
                switch (event) {
                    case WORK_SUCCEEDED, WORK_FAILED -> ENDED;
                    default -> this;
                };
            case AWAITING_COMMIT ->
                switch (event) {
                    case COMMITTED, ROLLED_BACK -> WRITING;
                    default -> this;
                };
            case UNWRITTEN_IN_TRANSACTION ->
                switch (event) {
                    case RECORDED -> WRITTEN_IN_TRANSACTION;
                    case COMMITTED -> WRITING;
                    case RELEASED, ROLLED_BACK -> ENDED;
                    default -> this;
                };
            case WRITTEN_IN_TRANSACTION ->
                switch (event) {
                    case COMMITTED, ROLLED_BACK -> ENDED;
                    default -> this;
                };
            case WRITING, RETRYING ->
                switch (event) {
                    case RECORDED, RELEASED -> ENDED;
                    case WRITE_FAILED -> RETRYING;
                    default -> this;
                };
            case ENDED -> this;
        };
    }

    /** Whether the end of the transaction can still decide what becomes of the key. */
    boolean dependsOnTransaction() {
        return after(Event.ROLLED_BACK) != this;
    }
}
