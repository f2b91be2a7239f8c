package io.tailbound.layout;

import com.google.gson.JsonObject;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** An engine's way to run scans on a wide table. It refuses any cell that is not finite. */
public interface Runner {
  /**
   * The most partitions that a scan should have, unless there are more cores. All their parts are
   * held at once, and a part grows with the lines, so above 128 lines there are fewer in
   * proportion.
   */
  static int mostPartitions(WideSchema schema) {
    return Math.max(1, Math.min(2048, 2048 * 128 / Math.max(1, schema.lines().size())));
  }

  /** What result.json calls it, such as columnar. */
  String name();

  /** Runs a scan, with the promises of {@link ScenarioTable#run}. */
  <P extends Serializable> List<P> run(Scan<P> scan);

  /** Writes the lines, then any weight and any period, under these names and with this metadata. */
  void write(ParquetFolder folder, Map<String, JsonObject> columns);

  /** The same, with two arrays for the lines: the numbers of those that are not 0, and values. */
  void writeSparse(ParquetFolder folder, Map<String, JsonObject> columns);
}
