package bdm.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import bdm.internal.testkit.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlainTomlTest {
    private static final String SAMPLE = """
            # é
            format = 1
            a-b_C = "x\\\\ \\" #"	# remark
            notes = \"""
            one \\
              "two"
            \"""
            list = [ 0x1f_FF, # remark
              [true, false], "",

              { at = 0, in = { deep = [1_000,
                2] }, z = "" } ,
            ]
            [[t]]
            x = 9223372036854775807
            [28f]
            x = []
            [[t]]
            x = 0
            """;
    private static final List<String> PIECES = List.of(
            "",
            "",
            "\n",
            "\r\n",
            "\r",
            " ",
            "\t",
            "\"",
            "\"\"",
            "\"\"\"",
            "'",
            "\\",
            "\\\n",
            "\\n",
            "#",
            "[",
            "]",
            "[[",
            "]]",
            "{",
            "}",
            ",",
            "=",
            ".",
            "-",
            "+",
            "_",
            "0",
            "9",
            "x",
            "t",
            "e",
            "0x",
            "0b",
            "inf",
            ":",
            "\0",
            "\u007F",
            "\u0085",
            "\u00A0",
            "\u2028",
            "\uFEFF",
            "\uD800",
            "\n[t]\n",
            "\n[[28f]]\n",
            "\n[[list]]\n",
            "\nx = 1\n",
            "2024-01-01");

    /** Returns whether the text is plain. Comparing the two as text also compares the order of their keys. */
    private static boolean agrees(String text) {
        Optional<TomlNode.Table> plain = PlainToml.read(text);
        plain.ifPresent(table -> assertThatCode(() ->
                        assertThat(TomlText.parseInFull(text)).isEqualTo(table).hasToString(table.toString()))
                .as(text)
                .doesNotThrowAnyException());
        return plain.isPresent();
    }

    @Test
    void everyBundledFileIsPlainAndReadsAsTomljReadsIt() throws IOException {
        try (Stream<Path> files = Files.walk(Outside.project(""))) {
            List<Path> bundled = files.filter(
                            file -> file.toString().replace('\\', '/').matches(".*/src/main/resources/.*\\.toml"))
                    .toList();
            assertThat(bundled).hasSizeGreaterThan(10);
            for (Path file : bundled) {
                assertThat(agrees(String.join("\n", TextFile.lines(file))))
                        .as("%s keeps to the forms that start quickly", file)
                        .isTrue();
            }
        }
    }

    @Test
    void aDamagedTextIsLeftToTomljOrReadAsItReadsIt() {
        assertThat(agrees(SAMPLE)).isTrue();
        Random random = new Random(1);
        int plain = 0;
        for (int i = 0; i < 8000; i++) {
            StringBuilder text = new StringBuilder(SAMPLE);
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
            }
            plain += agrees(text.toString()) ? 1 : 0;
        }
        assertThat(plain).isBetween(500, 7000);
    }

    @Test
    void everyBeginningOfATextIsLeftToTomljOrReadAsItReadsIt() {
        for (int end = 0; end < SAMPLE.length(); end++) {
            agrees(SAMPLE.substring(0, end));
        }
    }

    @Test
    void deepNestingIsLeftToTomlj() {
        assertThat(agrees("a = " + "[".repeat(7) + "]".repeat(7))).isTrue();
        assertThat(agrees("a = " + "[".repeat(100_000))).isFalse();
    }
}
