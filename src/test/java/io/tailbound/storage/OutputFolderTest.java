package io.tailbound.storage;

import static io.tailbound.engine.spark.TestTables.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  private static final Map<String, String> SOLVE =
      Map.of(
          "result.json", "{\"format_version\": 1}",
          "lines.csv", "name,exposure,expected_result",
          "report.html", "<title>tailbound</title>");

  @TempDir private Path folder;

  @Test
  void aNewResultLeavesNothingOfAnEarlierCommandAndAllOfTheUsers() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    Files.writeString(folder.resolve("runs.csv"), "mine,too");
    open().publish(SOLVE);

    open().publish(Map.of("frontier.csv", "expected_result", "report.html", "new"));
    open().write("run.json", "{}");

    assertThat(names(folder))
        .containsExactly("frontier.csv", "notes.txt", "report.html", "run.json", "runs.csv");
    assertThat(folder.resolve("report.html")).hasContent("new");
  }

  @Test
  void aFrontiersJsonLeavesFirstAndArrivesLastSoItNeverStandsWithoutTheRest() {
    Map<String, String> frontier =
        Map.of("frontier.json", "{}", "frontier.csv", "max", "report.html", "<p>");
    Configuration settings = new Configuration();
    settings.set("fs.flaky.impl", FlakyFileSystem.class.getName());
    OutputFolder out =
        OutputFolder.open(Storage.ofDriver(() -> settings, () -> ""), "flaky:" + folder);
    out.publish(frontier);
    List<String> renamed = new ArrayList<>();

    FlakyFileSystem.fail(
        0, 0, (operation, name) -> operation.equals("rename") && renamed.add(name));
    try {
      out.publish(frontier);
    } finally {
      FlakyFileSystem.fail(0, 0, (operation, name) -> false);
    }

    assertThat(renamed)
        .filteredOn(frontier::containsKey)
        .containsExactly(
            "frontier.json",
            "frontier.csv",
            "report.html",
            "report.html",
            "frontier.csv",
            "frontier.json");
  }

  @Test
  void aUsersOwnLinesFileIsNotReplaced() throws IOException {
    Path terms = Files.writeString(folder.resolve("lines.csv"), "name,min,max");

    assertThatThrownBy(() -> open().checkReplaceable(List.of("lines.csv")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(terms.toString(), "another --out");
    assertThatThrownBy(() -> open().publish(SOLVE)).isInstanceOf(InputException.class);
    assertThat(terms).hasContent("name,min,max");
    assertThat(names(folder)).containsExactly("lines.csv");
  }

  @Test
  void aUsersOwnWorkbookIsNotReplacedEvenBesideAResult() throws IOException {
    open().publish(SOLVE);
    Path own = Files.writeString(folder.resolve("result.xlsx"), "mine");

    assertThatThrownBy(() -> open().publish(SOLVE, Map.of("result.xlsx", new byte[1])))
        .hasMessageContaining("result.xlsx was not written by tailbound");
    assertThat(own).hasContent("mine");
  }

  @Test
  void aFolderThatCannotBeWrittenIsRefusedAtOnce() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "");

    for (Path out : List.of(file, file.resolve("below"))) {
      assertThatThrownBy(() -> OutputFolder.open(Storage.withoutSession(), out.toString()))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(out.toString());
    }
  }

  private OutputFolder open() {
    return OutputFolder.open(Storage.withoutSession(), folder.toString());
  }
}
