package dev.extrafun.spring.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.view;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.spring.recipes.RequestRecipesTest.CardDeclinedException;
import dev.extrafun.spring.recipes.RequestRecipesTest.Gateway;
import dev.extrafun.spring.recipes.RequestRecipesTest.Mailer;
import dev.extrafun.spring.recipes.RequestRecipesTest.Recommender;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.stereotype.Controller;
import org.springframework.stereotype.Service;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.ui.Model;
import org.springframework.validation.BindingResult;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

class RequestRecipesTest {

    interface Mailer {
        void welcome(String email);
    }

    interface Gateway {
        String charge(String attemptId, String card, long cents);
    }

    interface Recommender {
        List<String> suggest(String user);
    }

    static class CardDeclinedException extends RuntimeException {
        CardDeclinedException(String reason) {
            super(reason);
        }
    }

    @Test
    void aCorrectedFormIsSavedOnce() {
        Mailer mailer = mock();
        Recipes.application(SignUpForm.class)
                .withBean(Mailer.class, () -> mailer)
                .run(context -> {
                    MockMvc browser = MockMvcBuilders.standaloneSetup(context.getBean(SignUpForm.class))
                            .build();
                    SignUp shown = (SignUp) browser.perform(get("/sign-up"))
                            .andReturn()
                            .getModelAndView()
                            .getModel()
                            .get("signUp");

                    browser.perform(post("/sign-up")
                                    .param("token", shown.token())
                                    .param("email", "ann"))
                            .andExpect(view().name("sign-up-form"));
                    for (int click = 0; click < 2; click++) {
                        browser.perform(post("/sign-up")
                                        .param("token", shown.token())
                                        .param("email", "ann@example.com"))
                                .andExpect(redirectedUrl("/welcome"));
                    }

                    verify(mailer).welcome("ann@example.com");
                    verifyNoMoreInteractions(mailer);
                });
    }

    @Test
    void aDeclineIsReplayedAndAnOutageIsNot() {
        Gateway gateway = mock();
        when(gateway.charge("a1", "visa", 5))
                .thenThrow(new IllegalStateException("unreachable"), new CardDeclinedException("expired"));
        when(gateway.charge("a2", "amex", 5)).thenReturn("r-1");
        Recipes.application(Cards.class).withBean(Gateway.class, () -> gateway).run(context -> {
            Cards cards = context.getBean(Cards.class);

            assertThatThrownBy(() -> cards.charge("a1", "visa", 5)).hasMessage("unreachable");
            assertThat(cards.charge("a1", "visa", 5)).isEqualTo(new Outcome(false, "expired"));
            assertThat(cards.charge("a1", "visa", 5)).isEqualTo(new Outcome(false, "expired"));
            assertThatThrownBy(() -> cards.charge("a1", "amex", 5)).isInstanceOf(OnceMismatchException.class);
            assertThat(cards.charge("a2", "amex", 5)).isEqualTo(new Outcome(true, "r-1"));

            verify(gateway, times(2)).charge("a1", "visa", 5);
        });
    }

    @Test
    void aSlowRecommenderGivesWayToTheFallback() {
        Recipes.application(Suggestions.class)
                .withBean(Recommender.class, () -> user -> List.of(Recipes.hang(String.class)))
                .run(context -> assertThat(context.getBean(Suggestions.class).forUser("ann"))
                        .containsExactly("bestsellers"));
    }
}

record SignUp(String token, @Email String email) {}

@Controller
class SignUpForm {
    private final Mailer mailer;

    SignUpForm(Mailer mailer) {
        this.mailer = mailer;
    }

    @GetMapping("/sign-up")
    public String show(Model model) {
        model.addAttribute("signUp", new SignUp(UUID.randomUUID().toString(), ""));
        return "sign-up-form";
    }

    @PostMapping("/sign-up")
    @Once(name = "sign-up", key = "#signUp.token", unless = "#errors.hasErrors()", ttl = "1d", durable = true)
    public String submit(@Valid SignUp signUp, BindingResult errors) {
        if (errors.hasErrors()) {
            return "sign-up-form";
        }
        mailer.welcome(signUp.email());
        return "redirect:/welcome";
    }
}

record Outcome(boolean paid, String detail) {}

@Service
class Cards {
    private final Gateway gateway;

    Cards(Gateway gateway) {
        this.gateway = gateway;
    }

    @Once(name = "card", key = "#attemptId", fingerprint = "{#card, #cents}", ttl = "7d", durable = true)
    public Outcome charge(String attemptId, String card, long cents) {
        try {
            return new Outcome(true, gateway.charge(attemptId, card, cents));
        } catch (CardDeclinedException e) {
            return new Outcome(false, e.getMessage());
        }
    }
}

@Service
class Suggestions {
    private final TaskRunner tasks;
    private final Recommender recommender;

    Suggestions(TaskRunner tasks, Recommender recommender) {
        this.tasks = tasks;
        this.recommender = recommender;
    }

    public List<String> forUser(String user) {
        try {
            return tasks.within(Duration.ofMillis(300), () -> recommender.suggest(user));
        } catch (DeadlineExceededException e) {
            return List.of("bestsellers");
        }
    }
}
