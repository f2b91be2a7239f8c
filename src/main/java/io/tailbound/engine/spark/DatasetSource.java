package io.tailbound.engine.spark;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.when;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.input.Names;
import io.tailbound.layout.LongRows;
import io.tailbound.source.FileSet;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import io.tailbound.source.RowCondition;
import io.tailbound.source.TextColumns;
import io.tailbound.storage.FileEntry;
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
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A table whose columns have types: Parquet, Delta, a catalog table or a caller's Dataset. */
final class DatasetSource extends SparkReader {
  private Dataset<Row> data;
  private final StructField[] fields;
  private final RawTable table;
  private List<RowCondition> where = List.of();

  /** {@code kinds} holds the columns whose type does not show their kind, such as partitions. */
  DatasetSource(
      String name,
      String format,
      Dataset<Row> data,
      Map<String, Kind> kinds,
      List<FileEntry> files,
      SparkReading reading) {
    super(reading);
    this.data = data;
    fields = data.schema().fields();
    List<RawColumn> columns = new ArrayList<>();
    for (StructField field : fields) {
      Kind kind = kinds.getOrDefault(field.name(), kindOf(field.dataType()));
      String json = field.metadata().equals(Metadata.empty()) ? "{}" : field.metadata().json();
      JsonObject metadata = JsonParser.parseString(json).getAsJsonObject();
      columns.add(new RawColumn(Names.clean(field.name()), columns.size(), kind, metadata));
    }
    table = new RawTable(name, format, columns, files);
  }

  @Override
  public RawTable table() {
    return table;
  }

  @Override
  public void keepRows(List<RowCondition> conditions) {
    where = List.copyOf(conditions);
    for (RowCondition condition : conditions) {
      data =
          data.filter(stored(condition.column()).cast("string").isin(condition.values().toArray()));
    }
  }

  @Override
  public LongRows longRows(LongRows.Columns columns, @Nullable String filter) {
    // Planning the general way also checks the columns' types, so it comes first.
    LongRows general = super.longRows(columns, filter);
    return table.files().isEmpty() || filter != null || Sessions.isConnect(reading.spark)
        ? general
        : PlainParquet.longRows(reading, table, columns, where).orElse(general);
  }

  @Override
  Dataset<Row> select(Projection projection) {
    Dataset<Row> rows = Plans.filter(table.name(), data, projection.filter());
    Column[] chosen =
        Stream.concat(
                projection.keys().stream().map(this::stored),
                projection.numbers().stream().map(this::asNumbers))
            .toArray(Column[]::new);
    List<RawColumn> text = projection.presumedText();
    if (!text.isEmpty()) {
      TextColumns.requireNoNumbers(
          table, text, sample(rows, text.stream().map(this::stored).toArray(Column[]::new)));
    }
    for (RawColumn column : projection.numbers()) {
      if (type(column) instanceof StringType) {
        TextColumns.requireNumbers(table, column, sample(rows, stored(column), asNumbers(column)));
      }
    }
    return rows.select(chosen);
  }

  private static List<List<@Nullable Object>> sample(Dataset<Row> rows, Column... columns) {
    return Plans.firstRows(rows.select(columns), TextColumns.SAMPLED_ROWS);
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
    if (column.equals(RawColumn.FILE)) {
      // Spark gives the name as a URI spells it, in which a plus is not a space.
      Column name = expr("url_decode(replace(_metadata.file_name, '+', '%2B'))");
      return org.apache.spark.sql.functions.regexp_replace(name, FileSet.EXTENSIONS, "");
    }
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
          throw table.refusal(
              "column %s holds %s, where numbers are needed. Convert it, or name another."
                  .formatted(Names.quote(column.name()), type.simpleString()));
    };
  }
}
