package io.tailbound.spark.source;

import static io.tailbound.spark.source.CsvParser.BLOCK;
import static io.tailbound.spark.source.CsvParser.FAULT;
import static io.tailbound.spark.source.CsvParser.FILE;
import static io.tailbound.spark.source.CsvParser.LINE;
import static io.tailbound.spark.source.CsvParser.NOTE;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.SparkFiles.Entry;
import io.tailbound.spark.source.RawColumn.Kind;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One or more CSV files. A small file is parsed on the driver, and all else once, by Spark. */
final class CsvSource implements RawTable {
  private final String name;
  private final List<Entry> files;
  private final Reading reading;
  private final CsvHead head;
  private final int width;
  private final Optional<RawColumn> weight;
  private final List<RawColumn> columns = new ArrayList<>();

  /** The lines of the files, then the columns of their partition folders; null for a small file. */
  private final @Nullable Dataset<Row> text;

  CsvSource(String name, FileSet set, ScenarioSource source, Reading reading) {
    this.name = name;
    this.reading = reading;
    files = set.files();
    head = CsvHead.read(files.get(0), source, reading);
    width = width(head);
    text = head.whole() && set.isOneFile() ? null : load(set);
    addNamedColumns();
    for (StructField folder : folders()) {
      int position = width + folders().indexOf(folder);
      columns.add(new RawColumn(folder.name(), position, Kind.PARTITION, Metadata.empty()));
    }
    Labels.requireDistinct(name, columns);
    weight = Optional.ofNullable(source.weight()).flatMap(this::find);
    checkNumbersAsNames(source);
    if (source.encoding() == null && head.charset().name().equals("windows-1252")) {
      reading.warn(
          name
              + " is not UTF-8, and is read as Windows-1252. If names look wrong, set scenarios.encoding.");
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String format() {
    return "csv";
  }

  @Override
  public List<RawColumn> columns() {
    return columns;
  }

  @Override
  public List<Entry> files() {
    return files;
  }

  @Override
  public Dataset<Row> select(Selection selection) {
    String filter = selection.filter();
    CsvParser parser =
        new CsvParser(
            head.dialect(),
            width,
            CsvFields.of(selection, columns, weight, width, this::sample),
            filter != null);
    if (filter != null) {
      // Checked before the files are parsed, which may take long.
      StructType header = new StructType();
      for (RawColumn column : columns) {
        header = header.add(column.name(), parser.typeOf(column.name()));
      }
      Plans.filter(name, reading.spark().createDataFrame(List.<Row>of(), header), filter);
    }
    Dataset<Row> rows = text == null ? onDriver(parser, filter) : inTasks(text, parser, filter);
    Column[] chosen =
        Stream.concat(selection.keys().stream(), selection.numbers().stream())
            .map(column -> Plans.column(column.name()))
            .toArray(Column[]::new);
    return Plans.filter(name, rows.filter(col(NOTE).isNull()), filter).select(chosen);
  }

  /** Rows may all end in a delimiter that the header lacks, or lack those that end the header. */
  private static int width(CsvHead head) {
    List<String> header = head.dialect().header();
    List<String> first = head.rows().isEmpty() ? header : head.rows().get(0);
    List<String> longer = first.size() > header.size() ? first : header;
    List<String> surplus = longer.subList(Math.min(first.size(), header.size()), longer.size());
    return surplus.stream().allMatch(String::isEmpty) ? first.size() : header.size();
  }

  private Dataset<Row> load(FileSet set) {
    DataFrameReader reader = reading.spark().read().format("text");
    byte[] lineEnd = "\n".getBytes(head.charset());
    if (lineEnd.length > 1) {
      // Spark splits at bytes. It is given those of a line end in UTF-16, and decodes nothing.
      reader.option("lineSep", new String(lineEnd, StandardCharsets.ISO_8859_1));
    }
    return Plans.analysed(name, "it cannot be read as one table", () -> set.load(reader));
  }

  private List<StructField> folders() {
    return text == null ? List.of() : Stream.of(text.schema().fields()).skip(1).toList();
  }

  private void addNamedColumns() {
    List<String> header = head.dialect().header();
    for (int position = 0; position < header.size(); position++) {
      String column = header.get(position);
      List<String> cells = head.cells(position);
      if (!column.isEmpty()) {
        columns.add(new RawColumn(column, position, CellKinds.of(cells), Metadata.empty()));
      } else if (position == 0 && !cells.stream().allMatch(String::isEmpty)) {
        // As pandas and R write their row labels. The name is the one that pandas reads back.
        columns.add(new RawColumn("Unnamed: 0", position, Kind.INDEX, Metadata.empty()));
      }
    }
  }

  /** Names that are numbers ascend as a rule, or stand out from the fractions below them. */
  private void checkNumbersAsNames(ScenarioSource source) {
    boolean confirmed = !source.columns().isEmpty() || !source.named().isEmpty();
    if (confirmed || !names().stream().allMatch(Numbers::isNumber)) {
      return;
    }
    List<Double> numbers = names().stream().map(Numbers.POINT::read).toList();
    boolean standsOut =
        numbers.equals(numbers.stream().sorted().toList())
            || head.rows().stream()
                .flatMap(List::stream)
                .anyMatch(cell -> head.dialect().numbers().read(cell) % 1 != 0);
    String wayOut =
        "If it is a scenario, add a header. If not, name its lines under scenarios.columns or lines.";
    if (!standsOut) {
      throw refusal(
          "the first row, %s, looks like the rows below it. %s"
              .formatted(Names.list(names()), wayOut));
    }
    reading.warn(
        "The first row of %s is taken to name the lines: %s. %s"
            .formatted(name, Names.list(names()), wayOut));
  }

  private List<String> sample(int position) {
    if (position < width) {
      return head.cells(position);
    }
    boolean numeric = folders().get(position - width).dataType() instanceof NumericType;
    return numeric ? List.of("0") : List.of();
  }

  private Dataset<Row> onDriver(CsvParser parser, @Nullable String filter) {
    reading.countScan();
    List<Row> parsed = parser.parse(head.text(), new CsvParser.Place(name, 0, 0, List.of()));
    if (filter == null && !parsed.isEmpty() && CsvParser.isFatal(parsed.get(parsed.size() - 1))) {
      throw refusal(parsed.get(parsed.size() - 1), 0);
    }
    Dataset<Row> rows = reading.spark().createDataFrame(parsed, parser.schema());
    if (!parsed.stream().allMatch(CsvParser::isSound)) {
      requireNoFault(rows, filter);
    }
    return rows;
  }

  private Dataset<Row> inTasks(Dataset<Row> lines, CsvParser parser, @Nullable String filter) {
    Column[] placed =
        Stream.concat(
                Stream.of(
                    col("value").cast("binary"),
                    col("_metadata.file_path"),
                    col("_metadata.file_block_start")),
                folders().stream().map(folder -> Plans.column(folder.name()).cast("string")))
            .toArray(Column[]::new);
    String charset = head.charset().name();
    MapPartitionsFunction<Row, Row> parse = block -> new CsvBlocks(block, parser, charset);
    try {
      Dataset<Row> rows =
          reading.keep(lines.select(placed).mapPartitions(parse, Encoders.row(parser.schema())));
      requireNoFault(rows, filter);
      return rows;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      // Spark 3.5 does not say which file it could not unpack.
      if (String.valueOf(e.getMessage()).contains("hadoop.io.compress.")) {
        files.stream().filter(file -> file.name().endsWith(".gz")).forEach(this::requireUnpacks);
      }
      throw e;
    }
  }

  private void requireUnpacks(Entry file) {
    try (InputStream stored = reading.files().open(file.location());
        InputStream plain = new GZIPInputStream(stored)) {
      plain.transferTo(OutputStream.nullOutputStream());
    } catch (EOFException | ZipException e) {
      throw CsvHead.cutShort(Credentials.hide(file.location()));
    } catch (IOException ignored) {
      // The file may be sound, so Spark's own failure stands.
    }
  }

  /** Refuses the first fault that the filter leaves, by its line in its file. */
  private void requireNoFault(Dataset<Row> rows, @Nullable String filter) {
    Column kept =
        col(NOTE).equalTo(CsvParser.BAD_CELL).and(filter == null ? lit(true) : expr(filter));
    List<Row> faults =
        rows.filter(col(NOTE).equalTo(CsvParser.FATAL).or(kept))
            .select(NOTE, FILE, BLOCK, LINE, FAULT)
            .orderBy(FILE, BLOCK, LINE)
            .takeAsList(1);
    if (faults.isEmpty()) {
      return;
    }
    Row fault = faults.get(0);
    Row before =
        rows.filter(col(NOTE).equalTo(CsvParser.BLOCK_END))
            .filter(col(FILE).equalTo(fault.getAs(FILE)).and(col(BLOCK).lt(fault.getAs(BLOCK))))
            .agg(sum(LINE))
            .first();
    throw refusal(fault, before.isNullAt(0) ? 0 : before.getLong(0));
  }

  /** The message of a row that ends in a note's file, block, line and fault. */
  private InputException refusal(Row noted, long linesBefore) {
    int end = noted.length();
    String file = text == null ? name : FileSet.unescaped(noted.getString(end - 4));
    String fault = noted.getString(end - 1);
    return new InputException(
        "%s, line %s%s%s"
            .formatted(
                Credentials.hide(file),
                linesBefore + noted.getLong(end - 2),
                fault.startsWith("column ") ? ", " : ": ",
                fault));
  }
}
