package io.tailbound.engine.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import io.tailbound.input.Credentials;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.CsvBlocks;
import io.tailbound.source.CsvBlocks.FileLine;
import io.tailbound.source.CsvHead;
import io.tailbound.source.CsvNote;
import io.tailbound.source.CsvParser;
import io.tailbound.source.CsvParser.Parsed;
import io.tailbound.source.CsvSource;
import io.tailbound.source.FileFormat;
import io.tailbound.source.FileSet;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.RowCondition;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link CsvBlocks} over a table's files, once, and keeps the rows with their notes. It runs
 * in Spark's tasks, except that one small file, or any workbooks, are read by the driver, which
 * holds their text. That needs no cache, and no executor has to see the file.
 */
final class SparkCsv extends SparkReader {
  // The columns of a CsvNote, which follow a row's values. They are null where it has none.
  private static final String KIND = "tailbound_note";
  private static final String FILE = "tailbound_file";
  private static final String BLOCK = "tailbound_block";
  private static final String LINE = "tailbound_line";
  private static final String FAULT = "tailbound_fault";

  /** How many lines of a large file show its dialect, on Spark Connect. */
  private static final int SAMPLED_LINES = 500;

  private final CsvHead head;
  private final CsvSource csv;

  /** The fields of each {@link FileLine}, in order; null for a small file. */
  private final @Nullable Dataset<Row> lines;

  SparkCsv(FileSet files, ScenarioSource source, SparkReading reading) {
    super(reading);
    head = head(files, source);
    Map<String, Boolean> folders = new LinkedHashMap<>();
    lines = head.held().isEmpty() ? load(files, folders) : null;
    csv = new CsvSource(files, head, folders, source, reading.log);
  }

  @Override
  public RawTable table() {
    return csv.table();
  }

  @Override
  public void keepRows(List<RowCondition> conditions) {
    csv.keepRows(conditions);
  }

  @Override
  public List<List<String>> preview(List<RawColumn> columns) {
    return csv.preview(columns);
  }

  @Override
  Dataset<Row> select(Projection projection) {
    String filter = projection.filter();
    CsvParser parser = csv.parser(projection);
    if (filter != null) {
      // A mistake in the filter is found now, on no rows, since parsing the files may take long.
      StructType header = schema(table().names(), parser);
      Plans.filter(table().name(), reading.spark.createDataFrame(List.<Row>of(), header), filter);
    }
    Dataset<Row> sound = parse(parser, filter).filter(col(KIND).isNull());
    List<String> outputs = parser.outputs();
    List<String> names = projection.columns().stream().map(RawColumn::name).toList();
    Column[] chosen =
        IntStream.range(0, names.size())
            .mapToObj(i -> Plans.column(outputs.get(i)).as(names.get(i)))
            .toArray(Column[]::new);
    return Plans.filter(table().name(), sound, filter).select(chosen);
  }

  /** A Connect server hands over whole files only, so the start of a large one is read as text. */
  private CsvHead head(FileSet files, ScenarioSource source) {
    FileEntry file = files.files().get(0);
    if (!Sessions.isConnect(reading.spark)
        || file.bytes() <= CsvHead.SMALL_FILE
        || files.format() == FileFormat.XLSX) {
      return CsvHead.read(files, source, reading.files);
    }
    DataFrameReader reader = reading.spark.read().options(Plans.STRICT).option("lineSep", "\n");
    Dataset<Row> text = reader.text(Storage.literal(file.location()));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Row line : text.select(col("value").cast("binary")).takeAsList(SAMPLED_LINES)) {
      bytes.writeBytes((byte[]) line.get(0));
      bytes.write('\n');
    }
    return CsvHead.of(Credentials.hide(file.location()), bytes.toByteArray(), false, source);
  }

  /** Plans the reading of the files' lines, and adds their partition columns to {@code folders}. */
  private Dataset<Row> load(FileSet files, Map<String, Boolean> folders) {
    DataFrameReader reader = reading.spark.read().format("text");
    byte[] lineEnd = "\n".getBytes(head.charset());
    if (lineEnd.length > 1) {
      // Spark splits lines at bytes and decodes nothing, so it is given the bytes of UTF-16's end.
      reader.option("lineSep", new String(lineEnd, StandardCharsets.ISO_8859_1));
    }
    Dataset<Row> text = Plans.load(files, reader, "it cannot be read as one table");
    List<Column> fields =
        new ArrayList<>(
            List.of(
                col("value").cast("binary"),
                col("_metadata.file_path"),
                col("_metadata.file_block_start")));
    for (StructField folder : Stream.of(text.schema().fields()).skip(1).toList()) {
      folders.put(folder.name(), folder.dataType() instanceof NumericType);
      fields.add(Plans.column(folder.name()).cast("string"));
    }
    return text.select(fields.toArray(Column[]::new));
  }

  private Dataset<Row> parse(CsvParser parser, @Nullable String filter) {
    StructType schema =
        schema(parser.outputs(), parser)
            .add(KIND, DataTypes.StringType)
            .add(FILE, DataTypes.StringType)
            .add(BLOCK, DataTypes.LongType)
            .add(LINE, DataTypes.LongType)
            .add(FAULT, DataTypes.StringType);
    int width = schema.size();
    if (lines == null) {
      reading.log.countScan();

      List<Row> rows = new ArrayList<>();
      rows(head.held().iterator(), parser, UTF_8.name(), width).forEachRemaining(rows::add);
      Dataset<Row> data = reading.spark.createDataFrame(rows, schema);
      // Each file always ends in a note. With no other, no job need look for a fault.
      boolean sound =
          rows.stream().filter(row -> !row.isNullAt(width - 1)).count() == head.held().size();
      return sound ? data : requireNoFault(data, filter);
    }
    String charset = head.charset().name();
    MapPartitionsFunction<Row, Row> parse =
        task -> rows(map(task, SparkCsv::line), parser, charset, width);
    try {
      return requireNoFault(reading.keep(lines.mapPartitions(parse, Encoders.row(schema))), filter);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      // Spark 3.5 does not say which file it could not unpack.
      if (String.valueOf(e.getMessage()).contains("hadoop.io.compress.")) {
        table().files().stream()
            .filter(f -> f.name().endsWith(".gz"))
            .forEach(this::requireUnpacks);
      }
      throw e;
    }
  }

  private static StructType schema(List<String> columns, CsvParser parser) {
    Set<String> numbers = parser.numbers();
    StructType schema = new StructType();
    for (String name : columns) {
      schema =
          schema.add(name, numbers.contains(name) ? DataTypes.DoubleType : DataTypes.StringType);
    }
    return schema;
  }

  private static FileLine line(Row row) {
    List<String> folders = new ArrayList<>();
    for (int field = 3; field < row.length(); field++) {
      folders.add(Objects.toString(row.get(field), ""));
    }
    String uri = row.getString(1);
    String file = uri.contains("%") ? FileSet.unescaped(uri) : uri;
    return new FileLine((byte[]) row.get(0), file, row.getLong(2), folders);
  }

  private static Iterator<Row> rows(
      Iterator<FileLine> lines, CsvParser parser, String charset, int width) {
    return map(new CsvBlocks(lines, parser, charset), parsed -> row(parsed, width));
  }

  private static Row row(Parsed parsed, int width) {
    Object[] cells = parsed.values().toArray(new Object[width]);
    CsvNote note = parsed.note();
    if (note != null) {
      Object[] noted = {note.kind().name(), note.file(), note.block(), note.line(), note.fault()};
      System.arraycopy(noted, 0, cells, width - noted.length, noted.length);
    }
    return RowFactory.create(cells);
  }

  private static <A, B> Iterator<B> map(Iterator<A> items, Function<A, B> function) {
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(items, 0), false)
        .map(function)
        .iterator();
  }

  private void requireUnpacks(FileEntry file) {
    try (InputStream stored = reading.files.open(file.location());
        InputStream plain = new GZIPInputStream(stored)) {
      plain.transferTo(OutputStream.nullOutputStream());
    } catch (EOFException | ZipException e) {
      throw CsvHead.cutShort(Credentials.hide(file.location()));
    } catch (IOException ignored) {
      // The file may be sound, so Spark's own failure stands.
    }
  }

  /** Returns the rows, or refuses the first fault that the filter leaves among them. */
  private Dataset<Row> requireNoFault(Dataset<Row> rows, @Nullable String filter) {
    Column kept = noted(CsvNote.Kind.BAD_CELL).and(filter == null ? lit(true) : expr(filter));
    Dataset<Row> faults = rows.filter(noted(CsvNote.Kind.FATAL).or(kept));
    for (Row first :
        faults.select(FILE, BLOCK, LINE, FAULT).orderBy(FILE, BLOCK, LINE).takeAsList(1)) {
      String file = first.getString(0);
      Column earlier = col(FILE).equalTo(file).and(col(BLOCK).lt(first.getLong(1)));
      Row before = rows.filter(noted(CsvNote.Kind.BLOCK_END).and(earlier)).agg(sum(LINE)).first();

      throw new CsvNote(
              CsvNote.Kind.FATAL, file, first.getLong(1), first.getLong(2), first.getString(3))
          .refusal(before.isNullAt(0) ? 0 : before.getLong(0));
    }
    return rows;
  }

  private static Column noted(CsvNote.Kind kind) {
    return col(KIND).equalTo(kind.name());
  }
}
