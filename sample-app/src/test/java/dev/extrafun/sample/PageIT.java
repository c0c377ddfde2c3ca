package dev.extrafun.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

@Tag("slow")
class PageIT {

    private static final String MARKUP = "<img src=x onerror=document.title='ran'><b>ü</b>";

    @TempDir
    Path directory;

    private ChromeDriver browser;

    @BeforeEach
    void startBrowser() {
        browser = Chromium.start();
    }

    @AfterEach
    void quitBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void aNewcomerSeesEachFeatureAtWork() throws IOException {
        int port;
        try (var desk = open("--desk.charge-limit=1m")) {
            port = desk.client.port();

            find("#order").click();
            awaitText("#orders", "The answer was lost");
            find("#retry").click();
            awaitText("#orders", "201, replayed");
            assertThat(find("#orders .replayed").getText()).contains("200 × nuts");
            awaitText("#placed", "1");

            type("#deadline", "1");
            find("#ask").click();
            awaitText("#quote-result", "504");
            type("#deadline", "2000");
            find("#ask").click();
            awaitText("#quote-result", "10 × bolts: South");
            assertThat(texts(".lane.answered")).hasSize(3);
            assertThat(texts(".lane.cancelled")).singleElement().asString().contains("West", "cancelled at");
            await().untilAsserted(() -> assertThat(
                            find(".cancelled .bar").getSize().getWidth())
                    .isGreaterThan(find(".answered .bar").getSize().getWidth()));

            new Actions(browser).doubleClick(find("#pay")).perform();
            await().until(() -> texts(".receipt").size() == 2);
            assertThat(Set.copyOf(texts(".receipt"))).hasSize(1);
            type("#amount", "11");
            find("#pay").click();
            awaitText("#payments", "422");
            awaitText("#paymentRequests", "3");
            assertThat(find("#charges").getText()).isEqualTo("1");

            assertThat(find("#rates-state").getText()).isEqualTo("unknown");
            find("#use-rates").click();
            awaitText("#rates-state", "loaded");
            assertThat(find("#rates").getText()).contains("JPY 165");

            Files.write(Path.of("target/page.png"), find("body").getScreenshotAs(OutputType.BYTES));
            assertThat((List<?>)
                            browser.executeScript("return performance.getEntriesByType('resource').map(e => e.name)"))
                    .isNotEmpty()
                    .allSatisfy(url -> assertThat((String) url).startsWith(desk.client.url("/")));

            desk.terminate();
            awaitText("#stats-result", "does not answer");
        }
        try (var restarted = new DeskProcess(directory, "--server.port=" + port)) {
            awaitText("#starts", "2");
            assertThat(find("#quotes").getText()).isEqualTo("2");
            assertThat(restarted.client.counter("charges")).isEqualTo(1);
            type("#order-quantity", "201");
            find("#retry").click();
            awaitText("#orders", "422");
            assertThat(find("#placed").getText()).isEqualTo("1");
        }
    }

    @Test
    void typedMarkupStaysText() {
        try (var ignored = open()) {
            type("#item", MARKUP);
            type("#deadline", "2000");
            find("#ask").click();
            type("#key", MARKUP);
            find("#pay").click();
            type("#order-item", MARKUP);
            find("#order").click();
            awaitText("#orders", "lost");
            find("#retry").click();

            awaitText("#orders", MARKUP);
            awaitText("#quote-result", MARKUP);
            awaitText("#payments", "Receipt");
            assertThat(find("#payments").getText()).contains(MARKUP);
            assertThat(browser.findElements(By.cssSelector("img, b"))).isEmpty();
            assertThat(browser.getTitle()).startsWith("Order desk");
        }
    }

    private DeskProcess open(String... options) {
        DeskProcess desk = new DeskProcess(directory, options);
        try {
            browser.get(desk.client.url("/"));
            awaitText("#starts", "1");
            return desk;
        } catch (RuntimeException e) {
            desk.close();
            throw e;
        }
    }

    private WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    private void type(String selector, String text) {
        find(selector).clear();
        find(selector).sendKeys(text);
    }

    private void awaitText(String selector, String text) {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(find(selector).getText()).contains(text));
    }
}
