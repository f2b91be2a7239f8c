package io.tailbound.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.spark.SparkFiles.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A folder that receives a table as Parquet. No reader takes part of one for the whole. */
public final class ParquetFolder {
  /** Parts and their checksums, partition folders, and the markers of Spark and of ours. */
  private static final Pattern OF_A_TABLE =
      Pattern.compile(
          "\\.?(part-.*|.*\\.parquet|_SUCCESS|_(common_)?metadata|_tailbound.*)(\\.crc)?");

  private final SparkFiles files;
  private final String location;
  private final boolean overwrite;

  private ParquetFolder(SparkFiles files, String location, boolean overwrite) {
    this.files = files;
    this.location = location;
    this.overwrite = overwrite;
  }

  /**
   * Makes the folder if need be.
   *
   * @param overwrite whether to replace a table that is there; other files always stay
   * @throws InputException if it is not writable, or holds data and overwrite is false
   */
  public static ParquetFolder open(SparkFiles files, String location, boolean overwrite) {
    Staging.prepare(files, location);
    ParquetFolder folder = new ParquetFolder(files, location, overwrite);
    files.writing(location, store -> folder.earlier(store, List.of()));
    return folder;
  }

  public void write(Dataset<Row> table) {
    Jobs.cancellable(
        table.sparkSession(),
        () -> {
          write(table.write(), Map.of());
          return true;
        });
  }

  /** Writes a table, and small text files beside it whose names start with an underscore. */
  public void write(DataFrameWriter<Row> writer, Map<String, String> sidecars) {
    Staging staging = files.stage(location);
    try {
      // Outside files.writing, since a job that fails is not the fault of the folder.
      String parts = SparkFiles.child(staging.location(), "parts");
      try {
        writer.parquet(files.forSpark(parts));
      } finally {
        files.writing(location, store -> staging.checkIntact());
      }
      files.writing(location, store -> swapIn(store, staging, parts, sidecars));
    } finally {
      files.writing(location, store -> staging.close());
    }
  }

  private void swapIn(Store store, Staging staging, String parts, Map<String, String> sidecars)
      throws IOException {
    List<String> names =
        new ArrayList<>(store.find(parts).isEmpty() ? List.of() : data(store, parts));
    if (names.isEmpty()) {
      throw new InputException(
          ("Spark wrote to %s, but the driver sees no file there. Choose an --out that the driver"
                  + " and every executor share, such as one on HDFS, S3 or a volume.")
              .formatted(Credentials.hide(location)));
    }
    for (Map.Entry<String, String> sidecar : sidecars.entrySet()) {
      staging.write("parts/" + sidecar.getKey(), sidecar.getValue());
      names.add(sidecar.getKey());
    }
    if (store.find(SparkFiles.child(parts, "_SUCCESS")).isPresent()) {
      names.add("_SUCCESS");
    }
    staging.checkIntact(); // again, now that the parts are listed
    new Swap(store, location).replaceTable(() -> earlier(store, names), parts, names);
  }

  private List<String> earlier(Store store, List<String> names) throws IOException {
    List<String> data = data(store, location);
    if (!overwrite && !data.isEmpty()) {
      throw new InputException(
          "%s already holds data, such as %s. Choose an empty folder, or add --overwrite."
              .formatted(Credentials.hide(location), data.get(0)));
    }
    List<String> earlier = new ArrayList<>();
    for (Entry entry : store.list(location)) {
      String name = entry.name();
      if (name.equals("_delta_log")) {
        throw new InputException(
            Credentials.hide(location) + " holds a Delta table. Choose another --out.");
      }
      boolean partition = entry.folder() && name.contains("=");
      boolean replaced = partition || names.contains(name) || OF_A_TABLE.matcher(name).matches();
      if (replaced && !name.equals(Swap.INCOMPLETE)) {
        // Whoever waits for _SUCCESS must not see it while the parts go.
        earlier.add(name.equals("_SUCCESS") ? 0 : earlier.size(), name);
      }
    }
    return earlier;
  }

  /** The names that a reader of the folder would take for data. */
  private static List<String> data(Store store, String folder) throws IOException {
    return store.list(folder).stream()
        .map(Entry::name)
        .filter(name -> !name.startsWith(".") && !name.startsWith("_"))
        .filter(name -> !name.equals("run.json") && !name.equals(Swap.INCOMPLETE))
        .sorted()
        .toList();
  }
}
