package io.tailbound.source;

import com.google.gson.JsonObject;
import io.tailbound.input.Amounts;
import io.tailbound.input.CsvDialect;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.RawColumn.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One or more CSV files or workbooks: their columns, as the first file's head shows them, and their
 * parser.
 */
public final class CsvSource {
  private final CsvHead head;
  private final int width;
  private final List<Boolean> numericFolders;
  private final RawTable table;
  private final Optional<RawColumn> weight;
  private final Map<Integer, Set<String>> where = new HashMap<>();

  /** {@code folders} names the partition columns in order, and says whether each holds numbers. */
  public CsvSource(
      FileSet files,
      CsvHead head,
      Map<String, Boolean> folders,
      ScenarioSource source,
      ReadLog log) {
    this.head = head;
    width = width(head);
    numericFolders = List.copyOf(folders.values());
    List<RawColumn> columns = namedColumns(head);
    int position = width;
    for (String folder : folders.keySet()) {
      columns.add(new RawColumn(folder, position++, Kind.PARTITION, new JsonObject()));
    }
    table =
        new RawTable(
            files.name(),
            files.format() == FileFormat.XLSX ? "xlsx" : "csv",
            columns,
            files.files());
    weight = Optional.ofNullable(source.weight()).flatMap(table::find);
    checkNumbersAsNames(source, log);
    warnOfShortHeader(log);
    if (source.encoding() == null && head.charset().name().equals("windows-1252")) {
      log.warn(
          table.name()
              + " is not UTF-8, and is read as Windows-1252. If names look wrong, set scenarios.encoding.");
    }
  }

  public RawTable table() {
    return table;
  }

  /** The parser that gives these columns, and checks the others. */
  public CsvParser parser(Projection projection) {
    List<CsvParser.Field> fields =
        CsvFields.of(projection, table.columns(), weight, width, this::sample);
    String currency =
        Amounts.firstCurrency(
            head.rows().stream()
                .flatMap(
                    row ->
                        projection.numbers().stream()
                            .filter(column -> column.position() < row.size())
                            .map(column -> row.get(column.position()))));
    return new CsvParser(
        head.dialect(), width, fields, Map.copyOf(where), currency, projection.filter() != null);
  }

  /** Has later parsers pass over the rows that fail a condition. */
  public void keepRows(List<RowCondition> conditions) {
    conditions.forEach(condition -> where.put(condition.column().position(), condition.values()));
  }

  /** The cells of these columns in the rows of the head, whatever rows are chosen. */
  public List<List<String>> preview(List<RawColumn> columns) {
    return head.rows().stream()
        .filter(row -> columns.stream().allMatch(column -> column.position() < row.size()))
        .map(row -> columns.stream().map(column -> row.get(column.position())).toList())
        .toList();
  }

  /** The cells in a row. Rows and the header may differ by empty cells at their ends. */
  private static int width(CsvHead head) {
    List<String> header = head.dialect().header();
    List<String> first = head.rows().isEmpty() ? header : head.rows().get(0);
    List<String> longer = first.size() > header.size() ? first : header;
    List<String> surplus = longer.subList(Math.min(first.size(), header.size()), longer.size());
    return surplus.stream().allMatch(String::isEmpty) ? first.size() : header.size();
  }

  private static List<RawColumn> namedColumns(CsvHead head) {
    List<RawColumn> columns = new ArrayList<>();
    List<String> header = head.dialect().header();
    for (int position = 0; position < header.size(); position++) {
      String column = header.get(position);
      List<String> cells = head.cells(position);
      if (!column.isEmpty()) {
        columns.add(new RawColumn(column, position, CellKinds.of(cells), new JsonObject()));
      } else if (position == 0 && !cells.stream().allMatch(String::isEmpty)) {
        // pandas and R leave their row labels unnamed. This is the name that pandas reads back.
        columns.add(new RawColumn("Unnamed: 0", position, Kind.INDEX, new JsonObject()));
      }
    }
    return columns;
  }

  /**
   * A first row of whole numbers may be account numbers, or a scenario in a file with no header. It
   * is taken as the header, with a warning, only if it ascends or has fractions below it.
   */
  private void checkNumbersAsNames(ScenarioSource source, ReadLog log) {
    List<String> names = table.names();
    boolean confirmed = !source.columns().isEmpty() || !source.named().isEmpty();
    if (confirmed || !names.stream().allMatch(Numbers::isNumber)) {
      return;
    }
    List<Double> numbers = names.stream().map(Numbers.POINT::read).toList();
    boolean standsOut =
        numbers.equals(numbers.stream().sorted().toList())
            || head.rows().stream()
                .flatMap(List::stream)
                .anyMatch(cell -> head.dialect().numbers().read(cell) % 1 != 0);
    String wayOut =
        "If it is a scenario, add a header. If not, name its lines under scenarios.columns or lines.";
    if (!standsOut) {
      throw table.refusal(
          "the first row, %s, looks like the rows below it. %s"
              .formatted(Names.list(names), wayOut));
    }
    log.warn(
        "The first row of %s is taken to name the lines: %s. %s"
            .formatted(table.name(), Names.list(names), wayOut));
  }

  /** The first cells are surely row names only if they count the rows, and no heading fits that. */
  private void warnOfShortHeader(ReadLog log) {
    if (!head.dialect().shortHeader()) {
      return;
    }
    String first = head.dialect().header().get(1);
    if (!CsvDialect.countFromOne(head.cells(0))
        || (Labels.isIdentifier(first) && !head.cells(0).equals(head.cells(1)))) {
      log.warn(
          ("The header of %s is one cell short, as R writes it, so %s is taken to head the second"
                  + " column. If it heads the first, add the name that is missing.")
              .formatted(table.name(), Names.quote(first)));
    }
  }

  /** A column's first cells. A partition column has one made-up cell if it holds numbers. */
  private List<String> sample(int position) {
    if (position < width) {
      return head.cells(position);
    }
    return numericFolders.get(position - width) ? List.of("0") : List.of();
  }
}
