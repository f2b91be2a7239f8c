package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.RowCopier;
import io.tailbound.engine.RowShape;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/**
 * Scans with {@code Dataset.mapPartitions}. It needs no RDD, cache, SparkContext or TaskContext.
 */
final class PortableRunner extends SparkRunner {
  /** A task returns this many bytes, fewer than any part has, if there are too many partitions. */
  private static final int TOO_MANY_BYTES = 1;

  /** It returns this many if it has no context. Its rows must then tell it its partition. */
  private static final int NO_CONTEXT_BYTES = 2;

  private final RowShape shape;
  private final int maxTasks;
  private final Dataset<Row> rows;
  private volatile boolean grouped;

  /** The number of partitions where tasks have no context to tell them, and else 0. */
  private volatile int counted;

  PortableRunner(WideDataset table, int maxTasks) {
    super(table);
    this.maxTasks = maxTasks;
    shape = table.shape();
    rows = table.asDoubles();
    Sessions.shipJar(rows.sparkSession());
  }

  @Override
  public String name() {
    return "portable";
  }

  @Override
  <P extends Serializable> List<P> runTasks(Scan<P> scan) throws BadCell {
    EncodedScan<P> encoded = new EncodedScan<>(shape, scan);
    List<byte[]> results = collect(encoded);
    // Only a task can tell whether it has a context, and count the partitions.
    if (results.stream().anyMatch(result -> result.length == NO_CONTEXT_BYTES)) {
      int partitions = countPartitions();
      if (partitions > maxTasks) {
        grouped = true;
      }
      counted = Math.min(partitions, maxTasks);
      results = collect(encoded);
    } else if (!results.isEmpty() && results.get(0).length == TOO_MANY_BYTES) {
      grouped = true;
      results = collect(encoded);
    }
    try {
      return encoded.parts(results);
    } catch (BadCell cell) {
      throw located(cell);
    }
  }

  private List<byte[]> collect(EncodedScan<?> encoded) {
    Dataset<byte[]> results =
        counted == 0
            ? input().mapPartitions(new ScanTask(encoded, maxTasks), Encoders.BINARY())
            : numbered().mapPartitions(new NumberedScanTask(encoded, counted), Encoders.BINARY());
    return action(results::collectAsList);
  }

  private Dataset<Row> input() {
    return grouped ? rows.coalesce(maxTasks) : rows;
  }

  private Dataset<Row> numbered() {
    return input().selectExpr("*", "spark_partition_id() as task");
  }

  /** Empty partitions after the last row go uncounted, which no scan can tell. */
  private int countPartitions() {
    return action(() -> numbered().selectExpr("coalesce(max(task), 0) + 1").first().getInt(0));
  }

  /** Asks Spark which file holds such a cell, since a task cannot tell. */
  private BadCell located(BadCell cell) {
    if (shape.kind() != RowShape.Kind.COLUMNS || cell.column() > shape.lines()) {
      return cell;
    }
    String column = "c" + cell.column();
    // Infinity times 0 is NaN, so one test finds both.
    String bad = String.format(Locale.ROOT, "isnull(%1$s) or isnan(%1$s * 0)", column);
    String condition = cell.column() == shape.lines() ? bad + " or " + column + " < 0" : bad;
    try {
      List<Row> found =
          action(() -> rows.where(condition).selectExpr("input_file_name()", column).takeAsList(1));
      Row first = found.get(0);
      return new BadCell(cell.column(), String.valueOf(first.get(1)), BadCell.UNKNOWN_ROW)
          .at(new BadCell.Place(first.getString(0), 0, BadCell.UNKNOWN_ROW));
    } catch (Exception e) { // some catalogs forbid input_file_name
      return cell;
    }
  }

  private record ScanTask(EncodedScan<?> encoded, int maxTasks)
      implements MapPartitionsFunction<Row, byte[]> {
    @Override
    public Iterator<byte[]> call(Iterator<Row> input) {
      RunningTask task = RunningTask.current().orElse(null);
      if (task == null || task.partitions() > maxTasks) {
        return List.of(new byte[task == null ? NO_CONTEXT_BYTES : TOO_MANY_BYTES]).iterator();
      }
      EncodedScan.Reader reader = sink -> new ExternalRowCopier(sink).copy(input);
      return List.of(encoded.run(task.partition(), task.partitions(), reader)).iterator();
    }
  }

  /** Learns its partition from the last field of its first row. An empty one gives no part. */
  private record NumberedScanTask(EncodedScan<?> encoded, int partitions)
      implements MapPartitionsFunction<Row, byte[]> {
    @Override
    public Iterator<byte[]> call(Iterator<Row> input) {
      if (!input.hasNext()) {
        return Collections.emptyIterator();
      }
      Row first = input.next();
      Iterator<Row> all = new Prefixed(first, input);
      EncodedScan.Reader reader = sink -> new ExternalRowCopier(sink).copy(all);
      return List.of(encoded.run(first.getInt(first.length() - 1), partitions, reader)).iterator();
    }
  }

  private static final class Prefixed implements Iterator<Row> {
    private final Row first;
    private final Iterator<Row> rest;
    private boolean started;

    Prefixed(Row first, Iterator<Row> rest) {
      this.first = first;
      this.rest = rest;
    }

    @Override
    public boolean hasNext() {
      return !started || rest.hasNext();
    }

    @Override
    public Row next() {
      Row row = started ? rest.next() : first;
      started = true;
      return row;
    }
  }

  private static final class ExternalRowCopier extends RowCopier<Row> {
    ExternalRowCopier(BatchSink sink) {
      super(sink);
    }

    @Override
    protected boolean isNull(Row row, int field) {
      return row.isNullAt(field);
    }

    @Override
    protected double number(Row row, int field) {
      return row.getDouble(field);
    }

    @Override
    protected long period(Row row, int field) {
      return row.getLong(field);
    }

    @Override
    protected byte[] bytes(Row row, int field) {
      return (byte[]) row.get(field);
    }

    @Override
    protected double[] numbers(Row row, int field) {
      List<Number> boxed = row.getList(field);
      double[] values = new double[boxed.size()];
      int i = 0;
      for (Number value : boxed) {
        values[i++] = value == null ? Double.NaN : value.doubleValue();
      }
      return values;
    }
  }
}
