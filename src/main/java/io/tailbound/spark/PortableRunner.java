package io.tailbound.spark;

import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/** Scans with {@code Dataset.mapPartitions}. It needs no RDD, context or cache. */
final class PortableRunner implements SparkTable {
  /** What a task returns, unread, when it is one of too many. No part is this short. */
  private static final int TOO_MANY_BYTES = 1;

  private final WideTable table;
  private final Shape shape;
  private final int maxTasks;
  private final Dataset<Row> rows;
  private volatile boolean grouped;

  PortableRunner(WideTable table, int maxTasks) {
    this.table = table;
    this.maxTasks = maxTasks;
    shape = Shape.of(table);
    rows = shape.asDoubles(table.data());
    Sessions.shipJar(rows.sparkSession());
  }

  @Override
  public String runner() {
    return "portable";
  }

  @Override
  public List<String> lines() {
    return table.lines();
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    Pass<P> pass = new Pass<>(shape, scan);
    List<byte[]> results = collect(pass);
    // Only a task knows how many partitions there are.
    if (!results.isEmpty() && results.get(0).length == TOO_MANY_BYTES) {
      grouped = true;
      results = collect(pass);
    }
    try {
      return pass.parts(results);
    } catch (BadCell cell) {
      throw located(cell).refusal(table);
    }
  }

  private List<byte[]> collect(Pass<?> pass) {
    Dataset<Row> input = grouped ? rows.coalesce(maxTasks) : rows;
    return action(
        () -> input.mapPartitions(new Task(pass, maxTasks), Encoders.BINARY()).collectAsList());
  }

  /** Asks Spark which file holds such a cell, since a task cannot tell. */
  private BadCell located(BadCell cell) {
    if (shape.kind() != Shape.Kind.COLUMNS || cell.column() > shape.lines()) {
      return cell;
    }
    String column = "c" + cell.column();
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

  private <T> T action(Supplier<T> action) {
    return Failures.reading(table.name(), () -> Jobs.cancellable(rows.sparkSession(), action));
  }

  private record Task(Pass<?> pass, int maxTasks) implements MapPartitionsFunction<Row, byte[]> {
    @Override
    public Iterator<byte[]> call(Iterator<Row> input) {
      int partition = TaskContext.get().partitionId();
      int partitions = TaskContext.get().numPartitions();
      byte[] result =
          partitions > maxTasks
              ? new byte[TOO_MANY_BYTES]
              : pass.run(partition, partitions, feed -> new Copier(feed).copy(input));
      return List.of(result).iterator();
    }
  }

  private static final class Copier extends RowCopier<Row> {
    Copier(Feed feed) {
      super(feed);
    }

    @Override
    boolean isNull(Row row, int field) {
      return row.isNullAt(field);
    }

    @Override
    double number(Row row, int field) {
      return row.getDouble(field);
    }

    @Override
    long period(Row row, int field) {
      return row.getLong(field);
    }

    @Override
    double[] numbers(Row row, int field) {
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
