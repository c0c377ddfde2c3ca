package dev.extrafun.spring.task;

import dev.extrafun.task.WithTimeout;
import jakarta.annotation.PreDestroy;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.Repository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;

/** A web application with JPA, whose only limits are those on its repositories. */
@EnableAutoConfiguration
@EnableJpaRepositories(considerNestedRepositories = true)
@Import({Library.Desk.class, Library.Reader.class, Library.Locker.class})
class Library {

    @Entity(name = "Book")
    static class Book {
        @Id
        int id;

        String title;

        Book() {}

        Book(int id, String title) {
            this.id = id;
            this.title = title;
        }
    }

    @WithTimeout("1s")
    interface Books extends JpaRepository<Book, Integer> {
        @Query(value = "SELECT 1 FROM pg_sleep(120)", nativeQuery = true)
        int search();
    }

    interface Catalogue extends Repository<Book, Integer> {
        @WithTimeout("1s")
        @Query(value = "SELECT 1 FROM pg_sleep(120)", nativeQuery = true)
        int search();

        @Query(value = "SELECT 1 FROM pg_sleep(1.1)", nativeQuery = true)
        int browse();
    }

    /** Runs whatever the test has put there, inside a request. */
    @RestController
    static class Desk {
        volatile Callable<?> handler;

        @GetMapping("/")
        String handle() throws Exception {
            return String.valueOf(handler.call());
        }
    }

    @RequestScope
    static class Reader {
        private String name;

        Reader(HttpServletRequest request) {
            name = request.getHeader("X-Reader");
        }

        String name() {
            return name;
        }

        void rename(String newName) {
            name = newName;
        }
    }

    @RequestScope
    static class Locker {
        static final List<String> EVENTS = new CopyOnWriteArrayList<>();

        void open() {
            EVENTS.add("opened");
        }

        @PreDestroy
        void empty() {
            EVENTS.add("emptied");
        }
    }
}
