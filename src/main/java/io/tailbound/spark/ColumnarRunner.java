package io.tailbound.spark;

import io.tailbound.table.Scan;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.SparkSession;

/**
 * Scans a table that is planned once, in Spark's own columnar batches where its source gives them
 * and in Spark's own rows where it does not. Only the classes named Columnar use Spark's internals.
 */
final class ColumnarRunner implements SparkTable {
  private final WideTable table;
  private final SparkSession spark;
  private final Shape shape;
  private final ColumnarPlan plan;
  private final int maxTasks;

  ColumnarRunner(WideTable table, int maxTasks) {
    this.table = table;
    this.maxTasks = maxTasks;
    spark = table.data().sparkSession();
    shape = Shape.of(table);
    plan = ColumnarPlan.of(table.data(), shape);
  }

  @Override
  public String runner() {
    return plan.reader() instanceof ColumnarBatches ? "columnar" : "rows";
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
    List<byte[]> results =
        Failures.reading(
            table.name(),
            () ->
                Jobs.cancellable(
                    spark, () -> new ColumnarJob(plan, pass, maxTasks).collectWanted(scan)));
    try {
      return pass.parts(results);
    } catch (BadCell cell) {
      throw cell.at(fromStartOfFile(cell.place())).refusal(table);
    }
  }

  /** Adds the rows of the row groups that earlier tasks read. */
  private BadCell.Place fromStartOfFile(BadCell.Place place) {
    if (place.offset() == 0 || place.row() == BadCell.UNKNOWN_ROW) {
      return place;
    }
    long row = place.row();
    try (ParquetFileReader file =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(
                new Path(URI.create(place.file())), spark.sessionState().newHadoopConf()))) {
      for (BlockMetaData group : file.getRowGroups()) {
        // A row group belongs to the split that holds its middle.
        if (group.getStartingPos() + group.getCompressedSize() / 2 < place.offset()) {
          row += group.getRowCount();
        }
      }
    } catch (IOException | RuntimeException e) {
      row = BadCell.UNKNOWN_ROW;
    }
    return new BadCell.Place(place.file(), 0, row);
  }
}
