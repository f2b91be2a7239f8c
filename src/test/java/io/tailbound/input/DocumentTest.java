package io.tailbound.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class DocumentTest {
  @Test
  void namesStayAsTheyAreWritten() {
    Node root = parse("{NO: [007, null, 1e3, true, 1.10], null: 1, 010: 2}");
    assertThat(root.entries()).containsOnlyKeys("NO", "null", "010");
    assertThat(root.get("NO").texts()).containsExactly("007", "null", "1e3", "true", "1.10");
  }

  @Test
  void readsJsonThatYamlWouldNot() {
    Node root = parse("{\n\t\"a\\/b\":{\"seed\":9007199254740993,\n\t\"x\":null}}");
    assertThat(root.get("a/b").get("seed").whole(0, Long.MAX_VALUE)).isEqualTo(9007199254740993L);
    assertThat(root.get("a/b").has("x")).isFalse();
  }

  @Test
  void aliasesAndMergesWorkAndAnOverrideLeavesTheirSourceAlone() {
    Node root =
        parse("---\na: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}\nc: *a\n---\n").with(List.of("c.x=9"));
    assertThat(root.get("b").get("x").number()).isEqualTo(1);
    assertThat(root.get("b").get("y").number()).isEqualTo(3);
    assertThat(root.get("c").get("x").number()).isEqualTo(9);
    assertThat(root.get("a").get("x").number()).isEqualTo(1);
  }

  @Test
  void anErrorNamesTheFileTheLineTheKeyAndTheValue() {
    Node item = parse("list:\n  - {name: x}\n  - name: y\n    n: 2.5\n").get("list").items().get(1);
    assertThatThrownBy(() -> item.get("n").whole(1, 9))
        .hasMessage("f, line 4: list.y.n: must be a whole number from 1 to 9, but found '2.5'.");
  }

  @Test
  void refusesWhatIsNotOneSoundDocument() {
    assertRefused("# nothing\n", "f is empty");
    assertRefused("a: 1\nb: 2\na: 3\n", "f, line 3: the key 'a' is repeated");
    assertRefused("{\"a\": 1, \"a\": 2}", "the key 'a' is repeated");
    assertRefused("{max: 12,000,000}", "If a comma has split a number");
    assertRefused("a: 1\n---\nb: 2\n", "a second document");
    assertRefused("a: [1, 2\nb: 3\n", "from line 1");
    assertRefused("a:\n\tb: 1\n", "f, line 2");
    assertRefused("a: !!java.io.File x\n", "tag");
    assertRefused("a: {{ x }}\n", "a key must be a name");
    assertRefused("a: \u0007\n", "U+0007");
    assertRefused("```yaml\na: 1\n```\n", "Markdown fence");
  }

  @Test
  void boundsSizeNestingAndAliases() {
    assertRefused("#".repeat(Decoding.MAX_BYTES + 1), "larger than 10 MB");
    assertRefused("[".repeat(100_000), "deeper than 32");
    assertRefused("{\"a\":".repeat(100_000), "deeper than 32");
    assertRefused("a: &a [*a]", "no finished anchor");
    StringBuilder doubling = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 60; i++) {
      doubling.append("a%s: &a%s [*a%s, *a%s]\n".formatted(i, i, i - 1, i - 1));
    }
    assertRefused(doubling.toString(), "counting what aliases repeat");
  }

  @Test
  void readsADocumentOfTheLargestSize() {
    String text = "a: 1\n#" + "x".repeat(Decoding.MAX_BYTES - 6);
    assertThat(parse(text).get("a").number()).isEqualTo(1);
  }

  @Test
  void readsOrRefusesDamagedText() {
    String yaml =
        "a: &a {b: [1, \"t\\u00e9\"], c: 'x'}\nd:\n  - *a\n  - e: |\n      text\n    <<: *a\n";
    String json = "{\"a\": {\"b\": [1.5e3, \"t\\u00e9\", null, true]}, \"c\": []}";
    for (String valid : List.of(yaml, json)) {
      assertThat(Mutations.refusals(valid, 3000, DocumentTest::parse)).isBetween(1, 2999);
    }
  }

  private static Node parse(String text) {
    return Document.parse(text, "f");
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
