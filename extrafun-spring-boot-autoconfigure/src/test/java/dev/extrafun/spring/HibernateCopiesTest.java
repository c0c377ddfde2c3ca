package dev.extrafun.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.copy.XCopy;
import jakarta.persistence.Basic;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.bytecode.enhance.spi.DefaultEnhancementContext;
import org.hibernate.bytecode.internal.BytecodeProviderInitiator;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanUtils;
import org.springframework.core.OverridingClassLoader;

/** {@link XCopy} is in core, and tested here because this module's tests have Hibernate. */
class HibernateCopiesTest {

    /** Reaches the entity also where another class loader has defined it. */
    public interface Named {
        String getName();

        void setName(String name);
    }

    @Entity(name = "Pet")
    public static class Pet implements Named {
        @Id
        long id = 1;

        @Basic(fetch = FetchType.LAZY)
        String name;

        @Override
        public String getName() {
            return name;
        }

        @Override
        public void setName(String name) {
            this.name = name;
        }
    }

    @Test
    void aCopyOfAProxyIsAPlainEntityThatLeavesTheRowAlone() {
        assertTheRowStays(Pet.class, (session, copier) -> {
            Pet proxy = session.getReference(Pet.class, 1L);
            assertThat(proxy).isNotExactlyInstanceOf(Pet.class);

            Named copy = copier.copy(proxy);
            assertThat(copy.getName()).isEqualTo("Leo");
            copy.setName("changed");

            assertThat(proxy.getName()).isEqualTo("Leo");
            assertThat(copy).isExactlyInstanceOf(Pet.class);
            assertThat(copier.from(proxy).with("name", "Max").copy().getName()).isEqualTo("Max");
            assertThat(copierOf(proxy.getClass()).copy(proxy)).isExactlyInstanceOf(Pet.class);
        });
    }

    @Test
    void aCopyOfAnEnhancedEntityHasItsLazyFieldsAndIsNotTracked() throws Exception {
        Class<? extends Named> enhanced =
                new EnhancingLoader().loadClass(Pet.class.getName()).asSubclass(Named.class);

        assertTheRowStays(enhanced, (session, copier) -> {
            Named unloaded = session.getReference(enhanced, 1L);
            assertThat(unloaded).isExactlyInstanceOf(enhanced);

            Named copy = copier.copy(unloaded);
            assertThat(copy.getName()).isEqualTo("Leo");
            copy.setName("changed");

            assertThat(unloaded.getName()).isEqualTo("Leo");
            assertThat(session.contains(copy)).isFalse();
        });
    }

    private static void assertTheRowStays(Class<? extends Named> entity, BiConsumer<Session, XCopy<Named>> work) {
        var classes = new BootstrapServiceRegistryBuilder().applyClassLoader(entity.getClassLoader());
        try (SessionFactory sessions = new Configuration(classes.build())
                .addAnnotatedClass(entity)
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:" + UUID.randomUUID())
                .setProperty("hibernate.hbm2ddl.auto", "create")
                .buildSessionFactory()) {
            Named pet = BeanUtils.instantiateClass(entity);
            pet.setName("Leo");
            sessions.inTransaction(session -> session.persist(pet));

            sessions.inTransaction(session -> work.accept(session, copierOf(entity)));

            sessions.inTransaction(
                    session -> assertThat(session.find(entity, 1L).getName()).isEqualTo("Leo"));
        }
    }

    @SuppressWarnings("unchecked") // Only instances of that class are copied.
    private static XCopy<Named> copierOf(Class<? extends Named> type) {
        return XCopy.of((Class<Named>) type);
    }

    /** Defines {@link Pet} as Hibernate's build plugin would leave it. */
    private static final class EnhancingLoader extends OverridingClassLoader {

        EnhancingLoader() {
            super(HibernateCopiesTest.class.getClassLoader());
        }

        @Override
        protected boolean isEligibleForOverriding(String className) {
            return className.equals(Pet.class.getName()) || className.equals(HibernateCopiesTest.class.getName());
        }

        @Override
        protected byte[] transformIfNecessary(String name, byte[] bytes) {
            var context = new DefaultEnhancementContext();
            return name.equals(Pet.class.getName())
                    ? BytecodeProviderInitiator.buildDefaultBytecodeProvider()
                            .getEnhancer(context)
                            .enhance(name, bytes)
                    : bytes;
        }
    }
}
