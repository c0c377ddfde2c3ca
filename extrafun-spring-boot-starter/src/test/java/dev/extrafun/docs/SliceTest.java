package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.AutoConfigureExtraFun;
import dev.extrafun.state.StateManager;
import dev.extrafun.store.Store;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.task.TaskContext;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** Any slice would do, and this one has the same name in Boot 3.5 and 4. */
@JsonTest(properties = "spring.config.import=classpath:jdbc-store.properties")
@AutoConfigureExtraFun
@ContextConfiguration(classes = Checkout.class)
class SliceTest {

    @MockitoBean
    Gateway gateway;

    @Test
    void bringsAllFeaturesOnTheMemoryStore(@Autowired ApplicationContext context, @Autowired Checkout checkout) {
        when(gateway.charge("order-1", 1000)).then(call -> {
            assertThat(TaskContext.current().remaining()).isPresent();
            return new Receipt("order-1", 1000);
        });

        checkout.charge("order-1", 1000);
        checkout.charge("order-1", 1000);

        verify(gateway).charge("order-1", 1000);
        assertThat(context.getBean(Store.class)).isInstanceOf(MemoryStore.class);
        assertThat(context.getBeanNamesForType(OptionalResolver.class)).hasSize(1);
        assertThat(context.getBeanNamesForType(StateManager.class)).hasSize(1);
    }

    @Nested
    @TestPropertySource(properties = {"extrafun.store.type=file", "extrafun.store.file.directory=target/slice-store"})
    class WithItsOwnStore {

        @Test
        void theTestsChoiceStands(@Autowired Store store) {
            assertThat(store).isInstanceOf(FileStore.class);
        }
    }
}
