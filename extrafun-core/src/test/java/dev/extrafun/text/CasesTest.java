package dev.extrafun.text;

import static dev.extrafun.text.Cases.decamelcase;
import static dev.extrafun.text.Cases.decamelcaseUpper;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CasesTest {

    @ParameterizedTest
    @CsvSource({
        "parseXMLFile, parse_xml_file, PARSE_XML_FILE",
        "sha256Hash, sha256_hash, SHA256_HASH",
        "SHA256Hash, sha256_hash, SHA256_HASH",
        "HTML5, html5, HTML5",
        "userIDs, user_ids, USER_IDS",
        "cacheTTLMs, cache_ttl_ms, CACHE_TTL_MS",
        "saveXMLAs, save_xml_as, SAVE_XML_AS",
        "JVMs, jvms, JVMS",
        "RESTAPIs, restapis, RESTAPIS",
        "URLs, urls, URLS",
        "APIs, apis, APIS",
        "userIDsByName, user_ids_by_name, USER_IDS_BY_NAME",
        "listAPIsByName, list_apis_by_name, LIST_APIS_BY_NAME",
        "éURLs_2, é_urls_2, É_URLS_2",
        "toIPv6, to_ipv6, TO_IPV6",
        "IPv4Address, ipv4_address, IPV4_ADDRESS",
        "éIPv6, é_ipv6, É_IPV6",
        "getURLAsString, get_url_as_string, GET_URL_AS_STRING",
        "URLIsValid, url_is_valid, URL_IS_VALID",
        "PDFIssue, pdf_issue, PDF_ISSUE",
        "UIEvent, ui_event, UI_EVENT",
        "getX, get_x, GET_X",
        "foo_Bar, foo_bar, FOO_BAR",
        "_foo Bar.Baz, _foo bar.baz, _FOO BAR.BAZ",
        "'', '', ''",
        "größteÄnderung, größte_änderung, GRÖSSTE_ÄNDERUNG",
        "XMLÉcole, xml_école, XML_ÉCOLE",
        "ABCé, ab_cé, AB_CÉ",
        "cafe\u0301Noir, cafe\u0301_noir, CAFE\u0301_NOIR",
        "XMLE\u0301cole, xml_e\u0301cole, XML_E\u0301COLE",
        "ΟΔΟΣΣοφίας, οδος_σοφίας, ΟΔΟΣ_ΣΟΦΊΑΣ",
        "名前Field, 名前_field, 名前_FIELD",
        "xǅy, x_ǆy, X_ǄY",
        "𐐨𐐀𐐨, 𐐨_𐐨𐐨, 𐐀_𐐀𐐀"
    })
    void findsTheWords(String name, String lower, String upper) {
        assertThat(decamelcase(name)).isEqualTo(lower);
        assertThat(decamelcaseUpper(name)).isEqualTo(upper);
    }

    @Test
    void ignoresTheLocale() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr"));
        try {
            assertThat(decamelcase("éUserID")).isEqualTo("é_user_id");
            assertThat(decamelcaseUpper("éfileId")).isEqualTo("ÉFILE_ID");
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void agreesWithTheRuleAsARegularExpression() {
        Random random = new Random(1);
        for (int run = 0; run < 5_000; run++) {
            int[] alphabet = (run % 2 == 0 ? "azAZ09_@[`{" : "aZ1_ éÉжЖ𐐨𐐀")
                    .codePoints()
                    .toArray();
            String name = random.ints(random.nextInt(12), 0, alphabet.length)
                    .mapToObj(i -> Character.toString(alphabet[i]))
                    .collect(Collectors.joining());
            String words = name.replaceAll("([\\p{Ll}\\d](?=\\p{Lu})|\\p{Lu}(?=\\p{Lu}\\p{Ll}))", "$1_");

            assertThat(decamelcase(name))
                    .as(name)
                    .isEqualTo(words.toLowerCase(Locale.ROOT))
                    .isEqualTo(Cases.convertUnicode(name, false))
                    .isEqualTo(decamelcase(decamelcase(name)));
            assertThat(decamelcaseUpper(name)).as(name).isEqualTo(words.toUpperCase(Locale.ROOT));
        }
    }

    @Test
    void takesAMillionCharactersThatChangeLength() {
        assertThat(decamelcaseUpper("ß".repeat(1_000_000)).length()).isEqualTo(2_000_000);
        assertThat(decamelcase("Σ".repeat(1_000_000)).indexOf('ς')).isEqualTo(999_999);
    }
}
