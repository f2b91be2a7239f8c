package io.tailbound.engine.spark;

import static io.tailbound.engine.spark.Reshape.LINE;
import static io.tailbound.engine.spark.Reshape.VALUE;
import static io.tailbound.engine.spark.Reshape.WEIGHT;
import static io.tailbound.engine.spark.Reshape.breaks;
import static io.tailbound.engine.spark.Reshape.finite;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.lower;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.replace;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;

import io.tailbound.layout.LongRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.Sentinels;
import io.tailbound.layout.WideSchema;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/** Runs the passes over a long table in Spark SQL. */
final class SparkLongRows implements LongRows {
  /** For each row, the name of a column that labels it as a total, or null. */
  private static final String TOTAL_IN = "total";

  /** The watched columns have this name and their index. */
  private static final String WATCHED = "watched";

  private final SparkReading reading;
  private final Columns columns;

  /** The least and the greatest value of each watched column, in each line. */
  private final List<Set<Object>> extremes = new ArrayList<>();

  private final List<String> keys;
  private final boolean weighted;
  private final @Nullable EventArrays arrays;
  private final @Nullable String filter;

  /** What the used columns are called among the events. */
  private final List<String> used;

  /**
   * The rows in the shape that {@link Reshape#sum} takes, then {@link #TOTAL_IN} and the watched.
   */
  private final Dataset<Row> events;

  SparkLongRows(SparkReader reader, Columns columns, @Nullable String filter) {
    this.filter = filter;
    this.columns = columns;
    columns.watched().forEach(column -> extremes.add(new HashSet<>()));
    reading = reader.reading;
    keys = IntStream.range(0, columns.keys().size()).mapToObj(Reshape::key).toList();
    weighted = columns.weight().isPresent();
    arrays = columns.events() == null ? null : new EventArrays(columns.events());
    used = new ArrayList<>(keys);
    used.addAll(weighted ? List.of(LINE, VALUE, WEIGHT) : List.of(LINE, VALUE));

    List<String> names = new ArrayList<>(numbered(TOTAL_IN, columns.labels()));
    names.addAll(numbered(WATCHED, columns.watched()));
    names.addAll(keys);
    columns.line().ifPresent(line -> names.add(LINE));
    names.addAll(arrays == null ? List.of() : arrays.names());
    names.addAll(numbered(VALUE, columns.values()));
    columns.weight().ifPresent(weight -> names.add(WEIGHT));
    events = cleaned(withValue(reader.select(columns.projection(filter), names)), columns.labels());
  }

  private static List<String> numbered(String name, List<RawColumn> columns) {
    return IntStream.range(0, columns.size()).mapToObj(index -> name + index).toList();
  }

  /** Gives each row one line and one value. A row with a column for each line becomes several. */
  private Dataset<Row> withValue(Dataset<Row> stored) {
    Column[] values =
        numbered(VALUE, columns.values()).stream()
            .map(name -> col(name).cast("double"))
            .toArray(Column[]::new);
    if (columns.line().isEmpty()) {
      String[] lines = columns.values().stream().map(RawColumn::name).toArray(String[]::new);
      return stored
          .select(col("*"), functions.posexplode(functions.array(values)))
          .withColumn(LINE, functions.element_at(lit(lines), col("pos").plus(1)))
          .withColumnRenamed("col", VALUE);
    }
    Column sum = lit(0.0);
    for (int i = 0; i < values.length; i++) {
      sum = sum.plus(values[i].multiply(columns.factors().get(i)));
    }
    return stored.withColumn(VALUE, sum);
  }

  @Override
  public List<LineCounts> countByLine(int most) {
    Column[] figures =
        Stream.concat(
                Stream.of(Fault.values()).map(f -> count(when(has(f), 1))),
                numbered(WATCHED, columns.watched()).stream()
                    .flatMap(name -> Stream.of(min(name), functions.max(name))))
            .toArray(Column[]::new);
    List<LineCounts> lines = new ArrayList<>();
    for (Row row : events.groupBy(LINE).agg(count(lit(1)), figures).takeAsList(most)) {
      Map<Fault, Long> counts = new EnumMap<>(Fault.class);
      for (Fault fault : Fault.values()) {
        counts.put(fault, row.getLong(2 + counts.size()));
      }
      for (int i = 0; i < 2 * extremes.size(); i++) {
        Optional.ofNullable(row.get(2 + counts.size() + i)).ifPresent(extremes.get(i / 2)::add);
      }
      lines.add(new LineCounts(row.getString(0), row.getLong(1), counts));
    }
    return lines;
  }

  @Override
  public boolean varies(int watched) {
    return extremes.get(watched).size() > 1;
  }

  @Override
  public List<@Nullable Object> rowWith(Fault fault, @Nullable String line) {
    Column wanted = line == null ? has(fault) : col(LINE).equalTo(line).and(has(fault));
    Column[] shown =
        Stream.concat(used.stream(), Stream.of(TOTAL_IN))
            .map(name -> col(name))
            .toArray(Column[]::new);
    return Plans.firstRows(events.filter(wanted).select(shown), 1).get(0);
  }

  @Override
  public List<List<String>> eventLabels(int most) {
    return EventArrays.labels(reading, events, most);
  }

  @Override
  public Runner sum(WideSchema schema, long rows, Function<Seen, LossFree> lossFree) {
    Dataset<Row> read =
        events.drop(TOTAL_IN).drop(numbered(WATCHED, columns.watched()).toArray(String[]::new));
    if (columns.line().isEmpty()) {
      // One line keeps its zeros, which show that their scenarios exist.
      read = read.filter(col(VALUE).notEqual(0).or(col(LINE).equalTo(schema.lines().get(0))));
    }
    Dataset<Row> sums =
        Reshape.sum(
            read, keys.size(), schema.lines(), rows, arrays == null ? null : arrays.plan(schema));
    return LongSums.runner(reading, sums, schema, filter, lossFree);
  }

  private Dataset<Row> cleaned(Dataset<Row> stored, List<RawColumn> labels) {
    List<String> watched = numbered(WATCHED, columns.watched());
    List<Column> cells = new ArrayList<>();
    // A column's name is its line's as it stands. Only the cells of a line column are cleaned.
    cells.add(
        columns.line().isEmpty() ? col(LINE) : asName(col(LINE), type(stored, LINE)).as(LINE));
    cells.add(col(VALUE).cast("double").as(VALUE));
    cells.add((weighted ? col(WEIGHT) : lit(null)).cast("double").as(WEIGHT));
    for (String key : keys) {
      cells.add(type(stored, key) instanceof StringType ? keyText(col(key)).as(key) : col(key));
    }
    cells.addAll(arrays == null ? List.of() : arrays.of(stored));
    Column totalIn = lit(null).cast("string");
    for (int i = 0; i < labels.size(); i++) {
      totalIn = when(marksTotal(trim(col(TOTAL_IN + i))), labels.get(i).name()).otherwise(totalIn);
    }
    cells.add(totalIn.as(TOTAL_IN));
    watched.forEach(name -> cells.add(col(name)));
    return stored.select(cells.toArray(Column[]::new));
  }

  private Column has(Fault fault) {
    return switch (fault) {
      case UNPLACED -> breaks(placed());
      case BAD_VALUE -> breaks(finite(VALUE));
      case NO_EVENT -> arrays == null ? lit(false) : arrays.isUnnamed().and(col(VALUE).notEqual(0));
      case TOTAL -> col(TOTAL_IN).isNotNull();
      case NEGATIVE -> col(VALUE).lt(0);
      case SENTINEL -> col(VALUE).cast("float").isin(Sentinels.VALUES.toArray());
    };
  }

  /** Whether a row says which scenario and line it belongs to, and what the scenario weighs. */
  private Column placed() {
    Column valid = col(LINE).isNotNull();
    for (String key : keys) {
      valid = valid.and(col(key).isNotNull());
      if (type(events, key) instanceof StringType) {
        valid = valid.and(not(marksTotal(col(key))));
      } else if (isFloating(type(events, key))) {
        valid = valid.and(finite(key));
      }
    }
    return weighted ? valid.and(finite(WEIGHT)).and(col(WEIGHT).geq(0)) : valid;
  }

  /** A line's or an event's cell as text, which is null if it is blank. */
  static Column asName(Column name, DataType type) {
    if (!isFloating(type)) {
      return text(name.cast("string"));
    }
    Column whole =
        name.mod(1).equalTo(0).and(name.between(-LARGEST_WHOLE_NAME, LARGEST_WHOLE_NAME));
    return when(whole, name.cast("long").cast("string"))
        .when(not(name.isNaN()), name.cast("string"));
  }

  /** Text without padding or no-break spaces, and null if that leaves none. */
  private static Column text(Column column) {
    Column trimmed = trim(replace(column, lit("\u00a0"), lit(" ")));
    return when(trimmed.notEqual(""), trimmed);
  }

  /** The regular expression is slow, so it is tried only on the few keys that it could change. */
  private static Column keyText(Column column) {
    Column text = text(column);
    Column odd = text.startsWith("0").or(text.contains(".")).or(text.contains(","));
    return when(odd, regexp_replace(text, WHOLE_NUMBER, "$1")).otherwise(text);
  }

  private static Column marksTotal(Column text) {
    return lower(text).isin(Labels.SUMMARIES.toArray());
  }

  private static DataType type(Dataset<Row> data, String column) {
    return data.schema().apply(column).dataType();
  }

  private static boolean isFloating(DataType type) {
    return type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
  }
}
