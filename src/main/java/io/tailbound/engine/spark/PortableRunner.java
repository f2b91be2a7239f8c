package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.RowCopier;
import io.tailbound.engine.RowShape;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/** Scans with {@code Dataset.mapPartitions}. It needs no RDD, context or cache. */
final class PortableRunner extends SparkRunner {
  /** A task returns this many bytes, fewer than any part has, if there are too many partitions. */
  private static final int TOO_MANY_BYTES = 1;

  private final RowShape shape;
  private final int maxTasks;
  private final Dataset<Row> rows;
  private volatile boolean grouped;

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
    // Only a task can count the partitions. If there are too many, they are grouped from now on.
    if (!results.isEmpty() && results.get(0).length == TOO_MANY_BYTES) {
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
    Dataset<Row> input = grouped ? rows.coalesce(maxTasks) : rows;
    return action(
        () ->
            input
                .mapPartitions(new ScanTask(encoded, maxTasks), Encoders.BINARY())
                .collectAsList());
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
      int partition = TaskContext.get().partitionId();
      int partitions = TaskContext.get().numPartitions();
      byte[] result =
          partitions > maxTasks
              ? new byte[TOO_MANY_BYTES]
              : encoded.run(partition, partitions, sink -> new ExternalRowCopier(sink).copy(input));
      return List.of(result).iterator();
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
    protected double[] numbers(Row row, int field) {
      List<Double> boxed = row.getList(field);
      double[] values = new double[boxed.size()];
      int i = 0;
      for (Double value : boxed) {
        values[i++] = value == null ? Double.NaN : value;
      }
      return values;
    }
  }
}
