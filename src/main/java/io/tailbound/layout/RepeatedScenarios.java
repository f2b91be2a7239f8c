package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import io.tailbound.storage.FileEntry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds out whether a table's rows are not its scenarios, because a column that numbers the
 * scenarios repeats. It reads the start of the table, so that a clean one costs no pass.
 */
final class RepeatedScenarios {

  /**
   * The rows that are read where a column may name an event or a line. Such a table may list all
   * the years of one line before the next, so a repeat comes late.
   */
  private static final int SUSPECT_ROWS = 200_000;

  private RepeatedScenarios() {}

  /** The columns that are named like a simulated year, a trial or a period. */
  static List<RawColumn> keys(RawTable table) {
    List<RawColumn> readable =
        table.columns().stream()
            .filter(c -> Set.of(Kind.NUMBER, Kind.TEXT, Kind.INDEX).contains(c.kind()))
            .toList();
    List<RawColumn> plain = readable.stream().filter(c -> Labels.isScenario(c.name())).toList();
    return plain.isEmpty()
        ? readable.stream().filter(c -> Labels.isOtherYear(c.name())).toList()
        : plain;
  }

  /** Whether some chosen rows agree in all of these columns. */
  static boolean inRows(TableReader reader, ScenarioSource source, List<RawColumn> keys) {
    RawTable table = reader.table();
    List<RawColumn> folders =
        table.columns().stream().filter(c -> c.kind() == Kind.PARTITION).toList();
    boolean allRows = source.describeRows() == null;
    if (!folders.isEmpty()) {
      // Each partition may be a batch that numbers its scenarios from 1.
      if (!table.files().isEmpty()
          && !repeat(previewOf(reader, source, table.files().get(0), keys))) {
        return false;
      }
      List<RawColumn> all = Stream.concat(keys.stream(), folders.stream()).toList();
      return (allRows && !table.files().isEmpty())
          || repeat(reader.firstCells(all, source.filter(), TableReader.PREVIEW_ROWS));
    }
    if (table.columns().stream()
        .anyMatch(
            c ->
                (c.kind() == Kind.TEXT && !keys.contains(c))
                    || Labels.isEvent(c.name())
                    || LayoutGuess.namesLines(c.name()))) {
      return repeat(reader.firstCells(keys, source.filter(), SUSPECT_ROWS));
    }
    return repeat(reader.preview(keys))
        && (allRows || repeat(reader.firstCells(keys, source.filter(), SUSPECT_ROWS)));
  }

  /** Whether the first file has scenarios in common with the second or the last. */
  static boolean acrossFiles(TableReader reader, ScenarioSource source, List<RawColumn> keys) {
    List<FileEntry> files = reader.table().files();
    if (files.size() < 2
        || reader.table().columns().stream().anyMatch(c -> c.kind() == Kind.PARTITION)) {
      return false;
    }
    Set<List<String>> first = new HashSet<>(previewOf(reader, source, files.get(0), keys));
    return first.size() > 1
        && IntStream.of(1, files.size() - 1)
            .distinct()
            .anyMatch(
                other ->
                    previewOf(reader, source, files.get(other), keys).stream()
                        .anyMatch(first::contains));
  }

  private static List<List<String>> previewOf(
      TableReader reader, ScenarioSource source, FileEntry file, List<RawColumn> keys) {
    try (TableReader one = reader.openSideTable(source.withPath(file.location()))) {
      return one.preview(
          keys.stream().map(key -> one.table().require(key.name(), "scenarios")).toList());
    } catch (InputException leftToTheScan) {
      return List.of();
    }
  }

  /** A column with one value, such as the year of the renewal, numbers nothing. */
  private static boolean repeat(List<List<String>> rows) {
    List<List<String>> filled =
        rows.stream().filter(row -> !String.join("", row).isEmpty()).toList();
    int distinct = new HashSet<>(filled).size();
    return distinct > 1 && distinct < filled.size();
  }
}
