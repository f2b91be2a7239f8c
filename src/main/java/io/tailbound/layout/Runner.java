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
  /** What result.json calls it, such as columnar. */
  String name();

  /** Runs a scan, with the promises of {@link ScenarioTable#run}. */
  <P extends Serializable> List<P> run(Scan<P> scan);

  /** Writes the lines, then any weight and any period, under these names and with this metadata. */
  void write(ParquetFolder folder, Map<String, JsonObject> columns);
}
