package io.tailbound.storage;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A folder that receives a table as Parquet, so that no reader can see half of it. */
public final class ParquetFolder {
  /** The name of the file that lies among a table's parts until all of them are in place. */
  public static final String INCOMPLETE = Swap.INCOMPLETE;

  /** Databricks' markers say which parts count, so they move with the parts. */
  private static final String COMMIT_MARKER = "_(started|committed)_.*";

  /** The files that belong to a table: its parts, their checksums, and Spark's markers and ours. */
  private static final Pattern OF_A_TABLE =
      Pattern.compile(
          "\\.?(part-.*|.*\\.parquet|_SUCCESS|_(common_)?metadata|_tailbound.*|%s)(\\.crc)?"
              .formatted(COMMIT_MARKER));

  private final Storage files;
  private final String location;
  private final boolean overwrite;

  private ParquetFolder(Storage files, String location, boolean overwrite) {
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
  public static ParquetFolder open(Storage files, String location, boolean overwrite) {
    Staging.prepare(files, location);
    ParquetFolder folder = new ParquetFolder(files, location, overwrite);
    files.writing(location, store -> folder.earlier(store, List.of()));
    return folder;
  }

  /**
   * Has the writer put a table's parts into a new hidden folder, and then swaps them in. If the
   * storage fails the writer in passing, it is given another folder.
   */
  public void write(Consumer<String> writer) {
    PassingFault.retrying(
        "write",
        location,
        () -> {
          writeOnce(writer);
          return true;
        });
  }

  private void writeOnce(Consumer<String> writer) {
    Staging staging = files.stage(location);
    try {
      // The writer runs outside files.writing, which would blame its failure on the folder.
      String parts = Storage.child(staging.location(), "parts");
      try {
        writer.accept(files.forWriter(parts));
      } finally {
        files.writing(location, store -> staging.checkIntact());
      }
      files.writing(location, store -> swapIn(store, staging, parts));
    } finally {
      files.writing(location, store -> staging.close());
    }
  }

  private void swapIn(Store store, Staging staging, String parts) throws IOException {
    List<String> names =
        new ArrayList<>(store.find(parts).isEmpty() ? List.of() : data(store, parts));
    if (names.isEmpty()) {
      throw new InputException(
          ("Spark wrote to %s, but the driver sees no file there. Choose an --out that the driver"
                  + " and every executor share, such as one on HDFS, S3 or a volume.")
              .formatted(Credentials.hide(location)));
    }
    store.list(parts).stream()
        .map(FileEntry::name)
        .filter(name -> name.matches(COMMIT_MARKER))
        .forEach(names::add);
    if (store.find(Storage.child(parts, "_SUCCESS")).isPresent()) {
      names.add("_SUCCESS");
    }
    staging.checkIntact(); // Another run may have deleted parts before they were listed.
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
    for (FileEntry entry : store.list(location)) {
      String name = entry.name();
      if (name.equals("_delta_log")) {
        throw new InputException(
            Credentials.hide(location) + " holds a Delta table. Choose another --out.");
      }
      boolean partition = entry.folder() && name.contains("=");
      boolean replaced = partition || names.contains(name) || OF_A_TABLE.matcher(name).matches();
      if (replaced && !name.equals(INCOMPLETE)) {
        // _SUCCESS is removed first, so that it never stands beside an incomplete table.
        earlier.add(name.equals("_SUCCESS") ? 0 : earlier.size(), name);
      }
    }
    return earlier;
  }

  /** The names that a reader of the folder would take for data. */
  private static List<String> data(Store store, String folder) throws IOException {
    return store.list(folder).stream()
        .map(FileEntry::name)
        .filter(name -> !name.startsWith(".") && !name.startsWith("_"))
        .filter(name -> !name.equals("run.json") && !name.equals(INCOMPLETE))
        .sorted()
        .toList();
  }
}
