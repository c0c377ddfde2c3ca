package dev.extrafun.once;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.extrafun.once.Callers.Gate;
import dev.extrafun.testing.ChildProcess;
import dev.extrafun.testing.TestServers;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Leases, with a holder or a rival in a process that is killed, paused or has the wrong time. */
@Tag("slow")
class LeaseAcrossProcessesTest {

    private static final Duration LEASE = Duration.ofSeconds(1);

    /** Holds also where the test with a wrong clock cannot run. */
    @Test
    void aNodesOwnClockIsNeverRead() {
        JavaClasses classes = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.extrafun.once", "dev.extrafun.store.jdbc", "dev.extrafun.store.redis");
        noClasses()
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethodWhere(target(name("now")).and(target(owner(resideInAPackage("java.time")))))
                .orShould()
                .callConstructor(Date.class)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Clock.class)
                .check(classes);
        // That class digests a date that the user has put into a fingerprint.
        noClasses()
                .that()
                .doNotBelongToAnyOf(JdkValues.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Date.class)
                .check(classes);
    }

    abstract static class Contract {

        final String name = UUID.randomUUID().toString();
        private Backend backend;
        private final List<OnceRunner> runners = new ArrayList<>();

        abstract String location();

        void pause(ChildProcess holder) {
            holder.signal("STOP");
        }

        @BeforeEach
        final void connect() {
            backend = Backend.open(location());
        }

        @AfterEach
        final void disconnect() throws Exception {
            runners.forEach(OnceRunner::close);
            if (backend != null) {
                backend.close();
            }
        }

        /** With a lease of two minutes. */
        final OnceOperation<String> here(Duration maxWait) {
            OnceRunner runner = OnceRunner.builder()
                    .store(backend::store)
                    .lease(Duration.ofMinutes(2))
                    .maxWait(maxWait)
                    .build();
            runners.add(runner);
            return runner.operation(name).ttl(Duration.ofHours(1)).durable(String.class);
        }

        private ChildProcess remoteHolder() {
            ChildProcess holder = ChildProcess.java(RemoteCaller.class, location(), name, LEASE.toString());
            holder.awaitLineContaining("running");
            return holder;
        }

        @Test
        void aKilledHoldersKeyRunsAgainAfterTheLeaseAndNotTheTtl() {
            remoteHolder().kill();

            assertThat(here(Callers.PATIENCE).call("key", () -> "successor")).isEqualTo("successor");
        }

        @ParameterizedTest
        @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It cannot pause a process with a signal")
        @CsvSource({"late, lost its key", "fail, failed as told"})
        void aHolderPausedPastItsLeaseCanNeitherOverwriteNorRelease(String ending, String outcome) throws Exception {
            try (ChildProcess holder = remoteHolder()) {
                pause(holder);
                Gate gate = new Gate();
                Future<String> successor =
                        gate.enter(() -> here(Callers.PATIENCE).call("key", () -> gate.holdThenReturn("successor")));

                holder.signal("CONT");
                holder.send(ending);

                assertThat(holder.awaitLineContaining("outcome")).contains(outcome);
                OnceOperation<String> third = here(Duration.ZERO);
                assertThatThrownBy(() -> third.call("key", () -> "third")).isInstanceOf(OnceInProgressException.class);
                gate.open();
                assertThat(resultOf(successor))
                        .isEqualTo(third.call("key", () -> "third"))
                        .isEqualTo("successor");
            }
        }
    }

    /** The processes of one host share its clock, so only a server can meet two. */
    @Tag("server")
    abstract static class ServerContract extends Contract {

        @Test
        void aNodeThreeMinutesAheadCannotStealATwoMinuteLease() throws Exception {
            ChildProcess.assumeInstalled("faketime");
            Gate gate = new Gate();
            Future<String> holder =
                    gate.enter(() -> here(Duration.ZERO).call("key", () -> gate.holdThenReturn("holder")));
            List<String> command = new ArrayList<>(List.of("faketime", "-m", "--exclude-monotonic", "-f", "+3m"));
            // With its work-around for old C libraries, faketime makes the JVM's timed waits spin.
            command.addAll(0, List.of("env", "FAKETIME_FORCE_MONOTONIC_FIX=0"));
            command.addAll(ChildProcess.javaCommand(List.of(), RemoteCaller.class, location(), name, "PT2M"));
            long start = System.currentTimeMillis();

            try (ChildProcess ahead = ChildProcess.start(command)) {
                ahead.send("thief");

                assertThat(Long.parseLong(ahead.awaitLineContaining("clock ").substring("clock ".length())))
                        .isGreaterThanOrEqualTo(start + Duration.ofMinutes(3).toMillis());
                assertThat(ahead.awaitLineContaining("outcome")).contains("OnceInProgressException");
                ahead.awaitExit();
            }
            gate.open();
            assertThat(resultOf(holder)).isEqualTo("holder");
        }
    }

    @Nested
    class OnFiles extends Contract {

        @TempDir
        Path directory;

        @Override
        String location() {
            return directory.toString();
        }

        /** A process that stops in mid-renewal keeps the directory's lock, and nobody takes over until it goes on. */
        @Override
        void pause(ChildProcess holder) {
            until(() -> {
                holder.signal("CONT");
                holder.signal("STOP");
                try (Stream<Path> locks = Files.find(directory, 9, (file, attributes) -> file.endsWith(".lock"));
                        FileChannel lock = FileChannel.open(locks.findAny().orElseThrow(), StandardOpenOption.WRITE)) {
                    return lock.tryLock() != null;
                }
            });
        }
    }

    @Nested
    class OnPostgres extends ServerContract {
        @Override
        String location() {
            return TestServers.postgres().url();
        }
    }

    @Nested
    class OnMariadb extends ServerContract {
        @Override
        String location() {
            return TestServers.mariadb().url();
        }
    }

    @Nested
    class OnMysql extends ServerContract {
        @Override
        String location() {
            return TestServers.mysql().url();
        }
    }

    @Nested
    class OnRedis extends ServerContract {
        @Override
        String location() {
            return Backend.redisAt(TestServers.redis());
        }
    }
}
