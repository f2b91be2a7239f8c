package io.tailbound.engine.spark;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import io.tailbound.layout.WideSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Sums event rows into one sparse row per scenario, with one shuffle.
 *
 * <p>Rows are sorted by scenario, line and value before they are added, so the sums and the order
 * of the scenarios do not depend on the order of the input or on the number of cores.
 */
final class Reshape {
  static final String LINE = "line";
  static final String VALUE = "value";
  static final String WEIGHT = "weight";
  static final String LINES = "lines";
  static final String VALUES = "values";
  static final String CLASH = "clash";
  static final String EVENTS = "events";

  /** This many rows are about 70 MB for a task to sort, and much less once they are summed. */
  private static final long ROWS_PER_PARTITION = 1_000_000;

  private static final long MAX_PARTITIONS = 100_000;

  private Reshape() {}

  /** The name of one of the columns that identify a scenario. */
  static String key(int index) {
    return "key" + index;
  }

  /** True for a finite number. In Spark SQL, NaN is larger than any other. */
  static Column finite(String column) {
    return abs(col(column)).leq(Double.MAX_VALUE);
  }

  /** True where a condition is false or null. */
  static Column breaks(Column condition) {
    return coalesce(condition, lit(false)).equalTo(false);
  }

  /** The numbers from 0 below a count, in partitions of the size that the sums have. */
  static Dataset<Long> range(SparkSession spark, long count) {
    return spark.range(0, count, 1, partitions(count));
  }

  static int partitions(long rows) {
    // An even number keeps pairs of cores busy to the end.
    return (int) Math.min(MAX_PARTITIONS, 2 * (1 + rows / (2 * ROWS_PER_PARTITION)));
  }

  /**
   * Sums the events.
   *
   * @param events by position: {@link #LINE} as text, {@link #VALUE} and {@link #WEIGHT} as
   *     doubles, then the keys, then any columns of {@link EventArrays}. A row whose line is null
   *     or not among {@code lines} only shows that its scenario exists. A null weight is taken from
   *     the scenario's other rows.
   * @param together how many of the first keys keep their scenarios in one partition
   * @param packing null unless events are kept
   * @return the columns of {@link #schema}
   */
  static Dataset<Row> sum(
      Dataset<Row> events,
      int together,
      List<String> lines,
      long rows,
      EventPacker.@Nullable Plan packing) {
    int keys = events.columns().length - ScenarioSums.FIRST_KEY - (packing == null ? 0 : 2);
    List<Column> order = new ArrayList<>(keyColumns(keys));
    order.add(col(LINE));
    order.add(col(VALUE));
    Map<String, Integer> indices = new HashMap<>();
    lines.forEach(line -> indices.put(line, indices.size()));
    StructType schema =
        schema(events.schema().fields()[ScenarioSums.FIRST_KEY].dataType(), packing != null);
    return events
        .repartition(partitions(rows), keyColumns(together).toArray(Column[]::new))
        .sortWithinPartitions(order.toArray(Column[]::new))
        .mapPartitions(
            (MapPartitionsFunction<Row, Row>)
                sorted -> new ScenarioSums(sorted, keys, indices, packing),
            Encoders.row(schema));
  }

  /**
   * The columns of the sums: {@link #LINES}, {@link #VALUES}, {@link #WEIGHT}, the first key, and
   * in {@link #CLASH} the keys of a scenario whose rows differ in weight. Any {@link #EVENTS}
   * follow.
   */
  static StructType schema(DataType firstKey, boolean hasEvents) {
    StructType sums =
        new StructType()
            .add(LINES, DataTypes.createArrayType(DataTypes.IntegerType, false), false)
            .add(VALUES, DataTypes.createArrayType(DataTypes.DoubleType, false), false)
            .add(WEIGHT, DataTypes.DoubleType)
            .add(key(0), firstKey)
            .add(CLASH, DataTypes.StringType);
    return hasEvents ? sums.add(EVENTS, DataTypes.BinaryType, false) : sums;
  }

  /** A row of {@link #schema}, whose events are null unless it has them. */
  static Row row(
      int[] lines,
      double[] values,
      @Nullable Double weight,
      Object firstKey,
      @Nullable String clash,
      byte @Nullable [] events) {
    return events == null
        ? RowFactory.create(lines, values, weight, firstKey, clash)
        : RowFactory.create(lines, values, weight, firstKey, clash, events);
  }

  /** The columns of the sums that {@link WideDataset} takes. The first key is any period. */
  static Dataset<Row> forScans(Dataset<Row> sums, WideSchema table) {
    List<Column> fields = new ArrayList<>(List.of(col(LINES), col(VALUES)));
    if (table.weighted()) {
      fields.add(col(WEIGHT));
    }
    if (table.hasPeriods()) {
      fields.add(col(key(0)));
    }
    if (table.events() != null) {
      fields.add(col(EVENTS));
    }
    return sums.select(fields.toArray(Column[]::new));
  }

  /** The number of cells in all the sums. */
  static Column cells() {
    return coalesce(functions.sum(functions.size(col(LINES))), lit(0L));
  }

  private static List<Column> keyColumns(int keys) {
    return IntStream.range(0, keys).mapToObj(index -> col(key(index))).toList();
  }
}
