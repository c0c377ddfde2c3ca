package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.millisSince;
import static dev.extrafun.benchmarks.Samples.percentile;

import java.io.File;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/** Starts the same application in fresh JVMs, with and without the starter's jars, in alternating order. */
final class StartUp {

    /** Single starts vary by more than the starter adds, so it takes many to tell. */
    private static final int PAIRS = Integer.getInteger("pairs", 60);

    private static final String BOOT =
            "benchmarks|jspecify|snakeyaml|commons-logging|jakarta.annotation-api|logback-.*|slf4j-api"
                    + "|jul-to-slf4j|log4j-.*|micrometer-(commons|observation)|jackson-.*|spring-(core|beans|aop|context|expression)"
                    + "|spring-boot(-autoconfigure|-jackson)?";
    private static final String WEB =
            "|tomcat-embed-.*|spring-web(mvc)?|spring-boot-(webmvc|servlet|tomcat|web-server|http-converter)";
    private static final String IDLE_JARS = "|extrafun-(core|spring-boot-starter)|commons-numbers-.*";
    private static final String STARTER = IDLE_JARS + "|extrafun-spring-boot-autoconfigure";

    private StartUp() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        compare("web application", BOOT + WEB, STARTER);
        compare("empty application", BOOT, STARTER);
        compare("empty application, and only the jars that configure nothing", BOOT, IDLE_JARS);
    }

    private static void compare(String name, String jars, String added) throws IOException, InterruptedException {
        double[] without = new double[PAIRS];
        double[] with = new double[PAIRS];
        double[] ratios = new double[PAIRS];
        for (int pair = 0; pair < PAIRS; pair++) {
            boolean addedFirst = pair % 2 == 0;
            double first = start(jars, addedFirst ? added : "");
            double second = start(jars, addedFirst ? "" : added);
            with[pair] = addedFirst ? first : second;
            without[pair] = addedFirst ? second : first;
            ratios[pair] = with[pair] / without[pair];
        }
        System.out.printf(
                "%s: median %.0f ms without and %.0f ms with; ratio %.3f (quartiles %.3f to %.3f)%n",
                name,
                percentile(without, 50),
                percentile(with, 50),
                percentile(ratios, 50),
                percentile(ratios, 25),
                percentile(ratios, 75));
    }

    private static double start(String jars, String added) throws IOException, InterruptedException {
        Pattern wanted = Pattern.compile("(" + jars + added + ")(-\\d.*)?\\.jar");
        String classPath = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(jar -> wanted.matcher(new File(jar).getName()).matches())
                .collect(Collectors.joining(File.pathSeparator));
        long start = System.nanoTime();
        Process process = new ProcessBuilder(
                        Samples.java(), "-cp", classPath, Application.class.getName(), "" + added.equals(STARTER))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (!process.waitFor(2, TimeUnit.MINUTES) || process.exitValue() != 0) {
            process.destroyForcibly();
            throw new IllegalStateException("The application did not start as expected on " + classPath);
        }
        return millisSince(start);
    }

    @EnableAutoConfiguration
    static class Application {

        public static void main(String[] args) {
            var context = SpringApplication.run(Application.class, "--server.address=127.0.0.1", "--server.port=0");
            Runtime.getRuntime()
                    .halt(context.containsBean("extrafunTaskRunner") == Boolean.parseBoolean(args[0]) ? 0 : 1);
        }
    }
}
