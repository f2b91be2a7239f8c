package io.tailbound.engine.spark;

import static io.tailbound.engine.spark.Reshape.LINE;
import static io.tailbound.engine.spark.Reshape.VALUE;
import static io.tailbound.engine.spark.Reshape.WEIGHT;
import static io.tailbound.engine.spark.Reshape.breaks;
import static io.tailbound.engine.spark.Reshape.finite;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.element_at;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.when;

import io.tailbound.engine.RowShape;
import io.tailbound.layout.EventColumns;
import io.tailbound.layout.OasisPeriods;
import io.tailbound.layout.OasisRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.source.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Runs the passes over an Oasis table in Spark SQL. */
final class SparkOasisRows implements OasisRows {
  private static final String PERIOD = "period";
  private static final String SAMPLE = "sample";
  private static final String SUMMARY = "summary";
  private static final List<String> NAMES = List.of(PERIOD, SAMPLE, SUMMARY, VALUE, WEIGHT);

  private final SparkReading reading;
  private final @Nullable String filter;
  private final boolean hasWeights;
  private final @Nullable EventArrays arrays;

  /**
   * The columns of {@link #NAMES}, as doubles, then any of the arrays. The weight is null if the
   * table has none.
   */
  private final Dataset<Row> stored;

  SparkOasisRows(SparkReader reader, Projection projection, @Nullable EventColumns events) {
    arrays = events == null ? null : new EventArrays(events);
    reading = reader.reading;
    filter = projection.filter();
    List<String> given = NAMES.subList(0, projection.numbers().size());
    hasWeights = given.contains(WEIGHT);
    List<String> names = new ArrayList<>(arrays == null ? List.of() : arrays.names());
    names.addAll(given);
    Dataset<Row> read = reader.select(projection, names);
    Stream<Column> doubles =
        NAMES.stream()
            .map(name -> (given.contains(name) ? col(name) : lit(null)).cast("double").as(name));
    stored =
        read.select(
            Stream.concat(doubles, arrays == null ? Stream.of() : arrays.of(read).stream())
                .toArray(Column[]::new));
  }

  @Override
  public List<List<String>> eventLabels(int most) {
    return EventArrays.labels(reading, stored, most);
  }

  @Override
  public List<SummaryCounts> countBySummary(int most) {
    Column faults = count(when(breaks(sound()), 1));
    Column rows = count(when(col(SAMPLE).geq(MEAN).and(col(SAMPLE).notEqual(0)), 1));
    Dataset<Row> counts =
        stored
            .groupBy(SUMMARY)
            .agg(faults, rows, max(PERIOD), max(SAMPLE), min(WEIGHT), max(WEIGHT));
    return counts.takeAsList(most).stream()
        .map(
            row ->
                new SummaryCounts(
                    (long) number(row, 0),
                    row.getLong(1),
                    row.getLong(2),
                    (long) number(row, 3),
                    (long) number(row, 4),
                    number(row, 5),
                    number(row, 6)))
        .toList();
  }

  @Override
  public List<@Nullable Object> faultyRow() {
    return Plans.firstRows(stored.filter(breaks(sound())), 1).get(0);
  }

  @Override
  public List<PeriodWeights> weightsByPeriod() {
    return stored.groupBy(PERIOD).agg(min(WEIGHT), max(WEIGHT)).na().drop().collectAsList().stream()
        .map(row -> new PeriodWeights((int) row.getDouble(0), row.getDouble(1), row.getDouble(2)))
        .toList();
  }

  @Override
  public Runner sum(
      WideSchema schema,
      List<Long> summaries,
      OasisPeriods periods,
      int samples,
      boolean means,
      long rows) {
    String period = Reshape.key(0);
    Dataset<Row> events =
        stored
            .filter(means ? col(SAMPLE).equalTo(MEAN) : col(SAMPLE).gt(0))
            .select(
                withArrays(
                    functions::col,
                    col(SUMMARY).cast("long").cast("string").as(LINE),
                    col(VALUE),
                    lit(null).cast("double").as(WEIGHT),
                    col(PERIOD).cast("long").as(period),
                    when(col(SAMPLE).gt(0), col(SAMPLE))
                        .otherwise(1)
                        .cast("long")
                        .as(Reshape.key(1))))
            .union(everyScenario(periods, samples));
    List<String> lines = summaries.stream().map(String::valueOf).toList();
    Dataset<Row> sums =
        reading.keep(
            Reshape.sum(
                events,
                1,
                lines,
                rows + periods.count() * samples,
                arrays == null ? null : arrays.plan(schema)));
    long cells = sums.agg(Reshape.cells()).first().getLong(0);
    Dataset<Row> data = Reshape.forScans(sums, schema);
    RowShape shape = RowShape.ofCells(schema, cells, periods.count() * samples);
    return SparkRunner.of(new WideDataset(data, schema, shape, filter));
  }

  /** The columns, followed by any of the arrays, which a function gives by their names. */
  private Column[] withArrays(Function<String, Column> array, Column... columns) {
    Stream<String> names =
        arrays == null ? Stream.of() : Stream.of(EventArrays.EVENT, EventArrays.LABELS);
    return Stream.concat(Stream.of(columns), names.map(array)).toArray(Column[]::new);
  }

  private Column sound() {
    Column sound = col(PERIOD).geq(1).and(col(SAMPLE).lt(MEAN).or(finite(VALUE)));
    for (String id : List.of(PERIOD, SAMPLE, SUMMARY)) {
      sound = sound.and(col(id).mod(1).equalTo(0)).and(col(id).leq(Integer.MAX_VALUE));
    }
    sound = arrays == null ? sound : sound.and(functions.not(arrays.isUnnamed()));
    return hasWeights ? sound.and(finite(WEIGHT)).and(col(WEIGHT).geq(0)) : sound;
  }

  /** A row with no loss for each period and sample, since Oasis leaves loss-free ones out. */
  private Dataset<Row> everyScenario(OasisPeriods periods, int samples) {
    Column period = expr("id div " + samples).plus(1);
    Column sample = col("id").mod(samples).plus(1);
    Column weight =
        periods
            .weights()
            .map(weights -> element_at(lit(weights), period.cast("int")).divide(samples))
            .orElse(lit(null));
    return Reshape.range(reading.spark, periods.count() * samples)
        .select(
            withArrays(
                name -> lit(new String[0]),
                lit(null).cast("string"),
                lit(0.0),
                weight.cast("double"),
                period,
                sample));
  }

  private static double number(Row row, int field) {
    return row.isNullAt(field) ? Double.NaN : row.getDouble(field);
  }
}
