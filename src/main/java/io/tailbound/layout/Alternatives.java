package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.FileSet;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the columns that tell alternatives apart, such as catalogues, or gross from net. */
final class Alternatives {
  /** The most values of a column that are collected for a warning. */
  static final int MOST_SHOWN = 1000;

  private Alternatives() {}

  /** Those of the columns whose name, or one of whose first cells, says that they may. */
  static List<RawColumn> among(TableReader reader, List<RawColumn> columns) {
    List<RawColumn> text =
        columns.stream()
            .filter(column -> column.kind() == Kind.TEXT && !Labels.isBasis(column.name()))
            .toList();
    List<List<String>> rows = text.isEmpty() ? List.of() : reader.preview(text);
    return columns.stream()
        .filter(
            column ->
                text.contains(column)
                    ? namesAlternatives(rows, text.indexOf(column))
                    : Labels.isBasis(column.name())
                        && Set.of(Kind.TEXT, Kind.NUMBER, Kind.PARTITION).contains(column.kind()))
        .toList();
  }

  /** A column's distinct cells, for a warning. Those of a partition column cost no pass. */
  static List<String> values(TableReader reader, ScenarioSource source, RawColumn column) {
    if (column.kind() != Kind.PARTITION || reader.table().files().isEmpty()) {
      return reader.distinct(column, source.filter(), MOST_SHOWN);
    }
    Pattern folder = Pattern.compile("/" + Pattern.quote(column.name()) + "=([^/]*)/");
    return reader.table().files().stream()
        .flatMap(file -> folder.matcher(file.location()).results())
        .map(match -> FileSet.unescaped(match.group(1)))
        .distinct()
        .toList();
  }

  /** Most of the values must, since one region or treaty among many may be called GR or NET. */
  private static boolean namesAlternatives(List<List<String>> rows, int column) {
    List<String> values = rows.stream().map(row -> row.get(column)).distinct().toList();
    return values.stream().anyMatch(Labels::namesAlternative)
        && 2 * values.stream().filter(Labels::namesAlternative).count() >= values.size();
  }

  /** Warns of those among these columns that have several values, where each row counts alone. */
  static void warnOfMixed(
      TableReader reader, ScenarioSource source, List<RawColumn> columns, String setting) {
    List<RawColumn> unchosen =
        columns.stream().filter(column -> !RowChoice.choosesBy(source, column.name())).toList();
    for (RawColumn column : among(reader, unchosen)) {
      List<String> values = RowChoice.labels(values(reader, source, column));
      if (values.size() > 1) {
        reader
            .log()
            .warn(
                "Column %s holds %s, and the rows of all are used. If they are alternatives, choose with %s."
                    .formatted(Names.quote(column.name()), Names.list(values), setting));
      }
    }
  }
}
