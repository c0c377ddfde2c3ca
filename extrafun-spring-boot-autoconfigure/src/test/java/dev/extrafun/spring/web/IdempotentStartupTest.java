package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.ExtraFunAutoConfiguration;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.Advised;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

class IdempotentStartupTest {

    private static final AutoConfigurations OURS = AutoConfigurations.of(
            ExtraFunAutoConfiguration.class,
            StoreAutoConfiguration.class,
            OnceAutoConfiguration.class,
            WebAutoConfiguration.class);

    private final WebApplicationContextRunner withoutMvc =
            new WebApplicationContextRunner().withConfiguration(OURS).withPropertyValues("extrafun.store.type=memory");
    private final WebApplicationContextRunner application =
            withoutMvc.withBean(RequestMappingHandlerMapping.class).withBean(RequestMappingHandlerAdapter.class);

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(Controllers.ViewName.class, "a view", "Return a ResponseEntity"),
                Arguments.of(Controllers.Page.class, "a view", "Return a ResponseEntity"),
                Arguments.of(Controllers.Events.class, "a stream", "Return the whole body"),
                Arguments.of(Controllers.Download.class, "a stream", "Return the whole body"),
                Arguments.of(Controllers.Deferred.class, "asynchronous", "wait for the work"),
                Arguments.of(Controllers.Called.class, "asynchronous", "wait for the work"),
                Arguments.of(Controllers.Staged.class, "asynchronous", "wait for the work"),
                Arguments.of(Controllers.Reactive.class, "asynchronous", "wait for the work"),
                Arguments.of(Controllers.OnExecutor.class, "asynchronous", "wait for the work"),
                Arguments.of(Controllers.OnWorker.class, "a worker", "Remove the executor"),
                Arguments.of(Controllers.Authorized.class, "@PostAuthorize examines", "@PreAuthorize"),
                Arguments.of(Controllers.Filtered.class, "@PostFilter examines", "@PreAuthorize"),
                Arguments.of(Controllers.Constrained.class, "@NotNull examines", "service method"),
                Arguments.of(Controllers.Twice.class, "also has @Once", "Remove @Once"),
                Arguments.of(Controllers.SameRoute.class, "'POST /x' is already", "a name of its own"),
                Arguments.of(Controllers.BadTtl.class, "'soon' is not a duration", "a unit"),
                Arguments.of(Controllers.BadScope.class, "#tenant is unknown", "Correct the expression"),
                Arguments.of(Controllers.Service.class, "no route", "@Once(durable = true)"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aHandlerThatCannotWorkStopsStartUpWithTheRemedy(Class<?> controller, String problem, String remedy) {
        assertFails(application.withBean(controller), "@Idempotent on " + controller.getSimpleName(), problem, remedy);
    }

    @Test
    void soDoesAnApplicationWithoutSpringMvc() {
        assertFails(withoutMvc.withBean(Controllers.Text.class), "does not run on Spring MVC");
        withoutMvc
                .withClassLoader(new FilteredClassLoader("org.springframework.web.servlet"))
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void soDoesAMissingTable() {
        assertFails(
                application
                        .withBean(Controllers.Text.class)
                        .withBean(DataSource.class, () -> new DriverManagerDataSource("jdbc:h2:mem:"))
                        .withPropertyValues("extrafun.store.type=jdbc", "extrafun.store.jdbc.initialize-schema=never"),
                "extrafun_once");
    }

    @ParameterizedTest
    @ValueSource(strings = {"idempotency-header=a b", "max-request-size=0", "max-response-size=1GB", "header=a"})
    void soDoesABadProperty(String setting) {
        assertFails(application.withPropertyValues("extrafun.web." + setting), setting.replaceAll("=.*", ""));
    }

    @Test
    void aCallThroughThisIsReportedUnlessTheCallerIsIdempotentToo() {
        WebApplicationContextRunner strict = application.withPropertyValues("extrafun.strict=true");

        assertFails(strict.withBean(Controllers.CallingItself.class), "@Idempotent", "legacy", "handle");
        strict.withBean(Controllers.Delegating.class)
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void aControllerMayHaveAnInterfaceProxy() {
        // As under Boot, the controller comes before the mapping, which has to see its proxy.
        withoutMvc
                .withBean(Controllers.Implementation.class)
                .withBean(RequestMappingHandlerMapping.class)
                .withBean(RequestMappingHandlerAdapter.class)
                .withPropertyValues("spring.aop.proxy-target-class=false")
                .run(context -> {
                    assertThat(Proxy.isProxyClass(
                                    context.getBean(Controllers.Api.class).getClass()))
                            .isTrue();
                    assertReplays(mvc(context));
                });
    }

    @Test
    void aControllerMayBeLazy() {
        application
                .withBean(Controllers.Implementation.class)
                .withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .run(context -> assertReplays(mvc(context)));
    }

    @Test
    void aUserWhomOnlySpringSecurityKnowsHasKeysOfTheirOwn() {
        application.withBean(Controllers.Implementation.class).run(context -> {
            String anonymous = post(mvc(context)).getContentAsString();
            SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("alice", null));
            try {
                assertThat(post(mvc(context)).getContentAsString()).isNotEqualTo(anonymous);
            } finally {
                SecurityContextHolder.clearContext();
            }
        });
    }

    @Test
    void anAspectThatReplacesTheResultIsNeverBypassed() {
        application.withBean(Controllers.Implementation.class).run(context -> {
            ((Advised) context.getBean(Controllers.Api.class)).addAdvice(0, (MethodInterceptor) call -> {
                call.proceed();
                return "masked";
            });

            assertThat(post(mvc(context)).getContentAsString()).isEqualTo("masked");
            assertThatThrownBy(() -> post(mvc(context))).hasMessageContaining("an aspect replaces its result");
        });
    }

    @Test
    void aRequestThatBypassesOurAdapterDoesNotRunUnguarded() {
        application.withBean(Controllers.Implementation.class).run(context -> {
            MockMvc standalone = MockMvcBuilders.standaloneSetup(context.getBean(Controllers.Api.class))
                    .build();

            assertThatThrownBy(() -> post(standalone)).hasMessageContaining("has not come through");
        });
    }

    @Test
    void anApplicationWithoutSuchEndpointsKeepsSpringMvcAsItIs() {
        application.run(context -> {
            assertThat(context.getBean(RequestMappingHandlerAdapter.class).getReturnValueHandlers())
                    .noneMatch(SkipRenderedResults.class::isInstance);
            assertThat(context.getBean(OnceRunner.class).operations()).isEmpty();
        });
        withoutMvc.run(context -> assertThat(context).doesNotHaveBean(HandlerAdapter.class));
    }

    @Test
    void eachHalfCanBeSwitchedOff() {
        application
                .withBean(Controllers.Text.class)
                .withPropertyValues("extrafun.once.enabled=false")
                .run(context -> assertThat(context)
                        .doesNotHaveBean(IdempotentHandlerAdapter.class)
                        .hasSingleBean(ProblemDetailsFilter.class));
        application
                .withPropertyValues("extrafun.web.problem-details=false")
                .run(context -> assertThat(context)
                        .hasSingleBean(IdempotentHandlerAdapter.class)
                        .doesNotHaveBean(ProblemDetailsFilter.class));
    }

    @Test
    void anApplicationThatIsNoWebApplicationGetsNoneOfThis() {
        new ApplicationContextRunner()
                .withConfiguration(OURS)
                .run(context -> assertThat(List.of(context.getBeanDefinitionNames()))
                        .contains("extrafunOnceRunner")
                        .map(name -> ClassUtils.getPackageName(context.getType(name)))
                        .doesNotContain(Idempotent.class.getPackageName()));
    }

    private static void assertFails(WebApplicationContextRunner runner, String... texts) {
        runner.run(context -> {
            for (String text : texts) {
                assertThat(context).getFailure().hasStackTraceContaining(text);
            }
        });
    }

    private static void assertReplays(MockMvc mvc) throws Exception {
        assertThat(post(mvc).getContentAsString())
                .hasSize(36)
                .isEqualTo(post(mvc).getContentAsString());
    }

    private static MockMvc mvc(ApplicationContext context) {
        return MockMvcBuilders.webAppContextSetup((WebApplicationContext) context)
                .build();
    }

    private static MockHttpServletResponse post(MockMvc mvc) throws Exception {
        MockHttpServletRequest request = new MockHttpServletRequest("POST", "/x");
        request.addHeader("Idempotency-Key", "k");
        return mvc.perform(context -> request).andReturn().getResponse();
    }
}
