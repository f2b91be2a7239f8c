package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.table.Scan;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.jspecify.annotations.Nullable;

/**
 * Scans a table that is planned once, with our own reader where it is plain Parquet, in Spark's
 * columnar batches where its source gives them, and else in Spark's own rows.
 */
final class ColumnarRunner extends SparkRunner {
  private final ColumnarPlan plan;
  private final int maxTasks;

  /**
   * Takes over for good if Spark's internals fail to link, which a task may be the first to see.
   */
  private volatile @Nullable PortableRunner fallback;

  ColumnarRunner(WideDataset table, int maxTasks) {
    super(table);
    this.maxTasks = maxTasks;
    plan = ColumnarPlan.of(table);
  }

  @Override
  public String name() {
    PortableRunner portable = fallback;
    if (portable != null) {
      return portable.name();
    }
    return plan.reader() instanceof ColumnarBatches ? "columnar" : "rows";
  }

  @Override
  <P extends Serializable> List<P> runTasks(Scan<P> scan) throws BadCell {
    PortableRunner portable = fallback;
    if (portable == null) {
      try {
        return runColumnar(scan);
      } catch (Exception | LinkageError e) { // Scala does not declare its checked exceptions.
        if (!Failures.failedToLink(e)) {
          throw e;
        }
        portable = unlinked(table, maxTasks, e);
        fallback = portable;
      }
    }
    return portable.runTasks(scan);
  }

  private <P extends Serializable> List<P> runColumnar(Scan<P> scan) throws BadCell {
    EncodedScan<P> encoded = new EncodedScan<>(table.shape(), scan);
    try {
      return encoded.parts(
          action(() -> new ColumnarJob(plan, encoded, maxTasks).collectWanted(scan)));
    } catch (BadCell cell) {
      throw cell.at(fromStartOfFile(cell.place()));
    }
  }

  /** Adds the rows of the row groups that earlier tasks read. */
  private BadCell.Place fromStartOfFile(BadCell.Place place) {
    if (place.offset() == 0 || place.row() == BadCell.UNKNOWN_ROW) {
      return place;
    }
    long row = place.row();
    Configuration hadoop = table.data().sparkSession().sessionState().newHadoopConf();
    try (ParquetFileReader file =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(new Path(URI.create(place.file())), hadoop))) {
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
