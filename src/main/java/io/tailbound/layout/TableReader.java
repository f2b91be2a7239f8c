package io.tailbound.layout;

import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import io.tailbound.source.RowCondition;
import io.tailbound.storage.Storage;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that the layouts ask of an engine, for one open table. Closing it drops any copies. */
public interface TableReader extends AutoCloseable {
  /** Among a million years in any order, this many rows hold about fifty repeats. */
  int PREVIEW_ROWS = 10_000;

  RawTable table();

  ReadLog log();

  Storage files();

  /** Up to so many rows that pass the filter. An empty cell is null, and an array is a List. */
  List<List<@Nullable Object>> firstRows(Projection projection, int most);

  /** The same rows' cells in these columns, as text. An empty cell is empty text. */
  default List<List<String>> firstCells(
      List<RawColumn> columns, @Nullable String filter, int most) {
    // Every engine reads every type of number as a number, but not as a key.
    Map<Boolean, List<RawColumn>> numeric =
        columns.stream()
            .collect(
                Collectors.partitioningBy(
                    c -> c.kind() == RawColumn.Kind.NUMBER && !table().isParsed()));
    Projection read =
        new Projection(
            numeric.getOrDefault(false, List.of()),
            numeric.getOrDefault(true, List.of()),
            List.of(),
            filter);
    List<Integer> order = columns.stream().map(read.columns()::indexOf).toList();
    return firstRows(read, most).stream()
        .map(row -> order.stream().map(at -> Objects.toString(row.get(at), "")).toList())
        .toList();
  }

  /**
   * The cells of some thousands of rows at the table's start, at no cost of a pass. It may hold
   * rows that the problem does not choose.
   */
  default List<List<String>> preview(List<RawColumn> columns) {
    return firstCells(columns, null, PREVIEW_ROWS);
  }

  /**
   * Up to so many distinct cells of a column, as text, which is empty for an empty cell. It takes a
   * pass.
   */
  List<String> distinct(RawColumn column, @Nullable String filter, int most);

  /** From now on, reads only the rows that meet all of these. */
  void keepRows(List<RowCondition> conditions);

  /** Reads a row as a scenario. The projection has the lines, then any weight, then any period. */
  Runner wide(Projection projection, WideSchema schema);

  /**
   * The same, where the lines are an array of their numbers and one of their values. If the schema
   * has events, their bytes are the projection's one key.
   */
  Runner sparse(Projection projection, WideSchema schema);

  LongRows longRows(LongRows.Columns columns, @Nullable String filter);

  /**
   * The projection has Period, SampleId, SummaryId and Loss, then PeriodWeight if there is one. Its
   * keys are the columns for any events.
   */
  OasisRows oasisRows(Projection projection, @Nullable EventColumns events);

  /** Opens one file that goes with this table. Its scans and warnings go to a log of its own. */
  TableReader openSideTable(ScenarioSource file);

  @Override
  void close();
}
