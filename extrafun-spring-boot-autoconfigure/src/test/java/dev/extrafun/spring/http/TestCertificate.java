package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;

/** A self-signed certificate for the loopback address, made once for each test run. */
final class TestCertificate {

    static final String PASSWORD = "for-tests";
    static final String LOCATION = generate().toUri().toString();
    static final SslBundle BUNDLE = bundle();

    private TestCertificate() {}

    private static SslBundle bundle() {
        JksSslStoreDetails store = JksSslStoreDetails.forLocation(LOCATION).withPassword(PASSWORD);
        return SslBundle.of(new JksSslStoreBundle(store, store), SslBundleKey.of(PASSWORD));
    }

    private static Path generate() {
        try {
            File directory = Files.createTempDirectory("certificate").toFile();
            File store = new File(directory, "loopback.p12");
            directory.deleteOnExit();
            store.deleteOnExit();
            ProcessBuilder keytool = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-dname",
                    "CN=loopback",
                    "-ext",
                    "SAN=ip:127.0.0.1",
                    "-storepass",
                    PASSWORD,
                    "-keystore",
                    store.toString());
            assertThat(keytool.start().waitFor(1, TimeUnit.MINUTES)).isTrue();
            return store.toPath();
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
