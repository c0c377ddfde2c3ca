package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.HeldKeyState.Event;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeldKeyStateTest {

    @Test
    void aKeyIsGivenUpWhicheverEndsFirstOfItsWorkAndItsTransaction() {
        for (HeldKeyState start : List.of(HeldKeyState.RUNNING_FOLLOWING, HeldKeyState.RUNNING_JOINED)) {
            for (Event work : List.of(Event.WORK_SUCCEEDED, Event.WORK_FAILED)) {
                for (Event transaction : List.of(Event.COMMITTED, Event.ROLLED_BACK)) {
                    assertThat(start.after(work).after(transaction))
                            .isEqualTo(start.after(transaction).after(work))
                            .isIn(HeldKeyState.WRITING, HeldKeyState.ENDED);
                    assertThat(start.after(transaction).name()).startsWith("RUNNING");
                }
            }
        }
    }
}
