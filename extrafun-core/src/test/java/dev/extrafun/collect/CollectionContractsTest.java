package dev.extrafun.collect;

import static dev.extrafun.collect.Sequences.atLeast;
import static dev.extrafun.collect.Sequences.concatView;
import static dev.extrafun.collect.Sequences.indexed;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.SampleElements;
import com.google.common.collect.testing.TestListGenerator;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** guava-testlib's suites, with one dynamic test for each of its testers, which keeps the report small. */
@SuppressWarnings("JdkObsolete") // linked lists are the case to cover
class CollectionContractsTest {

    @TestFactory
    Stream<DynamicTest> littleMap() {
        return testsOf(mapSuite(map -> map)
                .named("LittleMap")
                .withFeatures(
                        MapFeature.GENERAL_PURPOSE,
                        MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION,
                        CollectionFeature.SUPPORTS_ITERATOR_REMOVE)
                .createTestSuite());
    }

    @TestFactory
    Stream<DynamicTest> frozenLittleMap() {
        return testsOf(mapSuite(LittleMap::freeze).named("frozen").createTestSuite());
    }

    @TestFactory
    Stream<DynamicTest> concatenatedLists() {
        return testsOf(listSuite(items -> {
                    int half = items.size() / 2;
                    return concatView(
                            new ArrayList<>(),
                            new ArrayList<>(items.subList(0, half)),
                            new LinkedList<>(),
                            new LinkedList<>(items.subList(half, items.size())),
                            new ArrayList<>());
                })
                .named("concatView")
                .withFeatures(ListFeature.SUPPORTS_SET)
                .createTestSuite());
    }

    @TestFactory
    Stream<DynamicTest> listsOfAMinimumSize() {
        return testsOf(listSuite(items -> atLeast(0, items)).named("atLeast").createTestSuite());
    }

    @TestFactory
    Stream<DynamicTest> primitiveArrayView() {
        return testsOf(ListTestSuiteBuilder.using(new IntArrays())
                .named("int[]")
                .withFeatures(ListFeature.SUPPORTS_SET, CollectionFeature.ALLOWS_NULL_QUERIES, CollectionSize.ANY)
                .createTestSuite());
    }

    private static MapTestSuiteBuilder<String, String> mapSuite(
            Function<LittleMap<String, String>, Map<String, String>> finish) {
        return MapTestSuiteBuilder.using(new TestStringMapGenerator() {
                    @Override
                    protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                        LittleMap<String, String> map = new LittleMap<>();
                        Arrays.stream(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
                        return finish.apply(map);
                    }
                })
                .withFeatures(
                        MapFeature.ALLOWS_NULL_KEYS,
                        MapFeature.ALLOWS_NULL_VALUES,
                        MapFeature.ALLOWS_ANY_NULL_QUERIES,
                        CollectionFeature.KNOWN_ORDER,
                        CollectionSize.ANY);
    }

    private static ListTestSuiteBuilder<String> listSuite(UnaryOperator<List<String>> view) {
        return ListTestSuiteBuilder.using(new TestStringListGenerator() {
                    @Override
                    protected List<String> create(String[] elements) {
                        return view.apply(Arrays.asList(elements));
                    }
                })
                .withFeatures(CollectionFeature.ALLOWS_NULL_VALUES, CollectionSize.ANY);
    }

    private static Stream<DynamicTest> testsOf(TestSuite suite) {
        Map<String, List<TestCase>> byTester = casesOf(suite)
                .collect(Collectors.groupingBy(
                        test -> test.getClass().getSimpleName(), TreeMap::new, Collectors.toList()));
        assertThat(byTester).isNotEmpty();
        return byTester.entrySet().stream()
                .map(tester -> DynamicTest.dynamicTest(tester.getKey(), () -> {
                    for (TestCase test : tester.getValue()) {
                        try {
                            test.runBare();
                        } catch (Throwable failure) {
                            throw new AssertionError(test.getName(), failure);
                        }
                    }
                }));
    }

    private static Stream<TestCase> casesOf(junit.framework.Test test) {
        return test instanceof TestSuite suite
                ? Collections.list(suite.tests()).stream().flatMap(CollectionContractsTest::casesOf)
                : Stream.of((TestCase) test);
    }

    private static final class IntArrays implements TestListGenerator<Integer> {

        @Override
        @SuppressWarnings("unchecked")
        public List<Integer> create(Object... elements) {
            return (List<Integer>) indexed(
                    Arrays.stream(elements).mapToInt(Integer.class::cast).toArray());
        }

        @Override
        public SampleElements<Integer> samples() {
            return new SampleElements.Ints();
        }

        @Override
        public Integer[] createArray(int length) {
            return new Integer[length];
        }

        @Override
        public Iterable<Integer> order(List<Integer> insertionOrder) {
            return insertionOrder;
        }
    }
}
