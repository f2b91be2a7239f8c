package io.tailbound.spark.source;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.when;

import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.spark.SparkFiles.Entry;
import io.tailbound.spark.source.RawColumn.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.functions;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** A table whose columns have types: Parquet, Delta, a catalog table or a caller's Dataset. */
final class DatasetTable implements RawTable {
  /** The rows that are looked at to tell whether a column of text holds numbers. */
  private static final int SAMPLED_ROWS = 1000;

  private final String name;
  private final String format;
  private final Dataset<Row> data;
  private final StructField[] fields;
  private final List<RawColumn> columns = new ArrayList<>();
  private final List<Entry> files;

  /** {@code kinds} holds the columns whose kind is known otherwise than by their type. */
  DatasetTable(
      String name, String format, Dataset<Row> data, Map<String, Kind> kinds, List<Entry> files) {
    this.name = name;
    this.format = format;
    this.data = data;
    this.files = files;
    fields = data.schema().fields();
    for (StructField field : fields) {
      Kind kind = kinds.getOrDefault(field.name(), kindOf(field.dataType()));
      columns.add(new RawColumn(Names.clean(field.name()), columns.size(), kind, field.metadata()));
    }
    Labels.requireDistinct(name, columns);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String format() {
    return format;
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
    Dataset<Row> rows = Plans.filter(name, data, selection.filter());
    Column[] chosen =
        Stream.concat(
                selection.keys().stream().map(this::stored),
                selection.numbers().stream().map(this::asNumbers))
            .toArray(Column[]::new);
    requireNoNumbers(rows, selection.presumedText());
    selection.numbers().stream()
        .filter(column -> type(column) instanceof StringType)
        .forEach(column -> requireNumbers(rows, column));
    return rows.select(chosen);
  }

  private static Kind kindOf(DataType type) {
    if (type instanceof NumericType || type instanceof NullType) {
      return Kind.NUMBER;
    }
    if (type instanceof StringType) {
      return Kind.TEXT;
    }
    if (type.typeName().equals("vector")
        || (type instanceof ArrayType array && array.elementType() instanceof NumericType)) {
      return Kind.VECTOR;
    }
    return type.typeName().matches("date|time.*") ? Kind.DATE : Kind.OTHER;
  }

  private DataType type(RawColumn column) {
    return fields[column.position()].dataType();
  }

  private Column stored(RawColumn column) {
    return Plans.column(fields[column.position()].name());
  }

  /** Numbers stay as they are stored, so that Spark can hand over its Parquet batches. */
  private Column asNumbers(RawColumn column) {
    DataType type = type(column);
    Column stored = stored(column);
    return switch (kindOf(type)) {
      case NUMBER -> type instanceof NullType ? stored.cast("double") : stored;
      case VECTOR ->
          type instanceof ArrayType
              ? stored
              : when(stored.isNotNull(), functions.vector_to_array(stored, "float64"));
      case TEXT ->
          expr("try_cast(%s as double)".formatted(Plans.quoted(fields[column.position()].name())));
      default ->
          throw refusal(
              "column %s holds %s, where numbers are needed. Convert it, or name another."
                  .formatted(Names.quote(column.name()), type.simpleString()));
    };
  }

  private void requireNoNumbers(Dataset<Row> rows, List<RawColumn> text) {
    if (text.isEmpty()) {
      return;
    }
    Column[] stored = text.stream().map(this::stored).toArray(Column[]::new);
    for (Row row : rows.select(stored).takeAsList(SAMPLED_ROWS)) {
      for (int i = 0; i < text.size(); i++) {
        if (!row.isNullAt(i) && CellKinds.isAmount(row.getString(i))) {
          throw refusal(
              ("column %s is stored as text, but holds numbers such as %s. Name it under"
                      + " scenarios.columns or lines to read it as a line, or else list it under"
                      + " scenarios.exclude.")
                  .formatted(Names.quote(text.get(i).name()), Names.quote(row.getString(i))));
        }
      }
    }
  }

  /** Shows the text that is no number. Past the sample, it is refused as an empty cell. */
  private void requireNumbers(Dataset<Row> rows, RawColumn column) {
    for (Row row : rows.select(stored(column), asNumbers(column)).takeAsList(SAMPLED_ROWS)) {
      if (!row.isNullAt(0) && (row.isNullAt(1) || !Numbers.isNumber(row.getString(0)))) {
        throw refusal(
            "column %s holds %s, which is not a plain number. Store the column as numbers."
                .formatted(Names.quote(column.name()), Names.quote(row.getString(0))));
      }
    }
  }
}
