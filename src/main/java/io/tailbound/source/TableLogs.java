package io.tailbound.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Delta, Iceberg and Hudi tables keep a log that says which of their Parquet files are current. The
 * others hold deleted or replaced rows, so such a table must never be read as plain Parquet.
 */
public final class TableLogs {
  private static final String DELTA_LOG = "_delta_log";

  /**
   * A log is looked for in the files' folder and three above it, since Delta may keep files in
   * folders with random names, and Hudi in partitions such as 2030/01.
   */
  private static final int LOG_LEVELS = 4;

  private TableLogs() {}

  public static boolean isDeltaTable(String path, Storage storage) {
    boolean folder = storage.find(path).filter(FileEntry::folder).isPresent();
    return folder && storage.exists(Storage.child(path, DELTA_LOG));
  }

  /** Refuses Parquet files in these folders if a table with a log owns them. */
  static void requireNone(String name, List<String> folders, Storage storage) {
    List<String> owners =
        folders.stream()
            .flatMap(folder -> Stream.iterate(folder, TableLogs::parent).limit(LOG_LEVELS))
            .distinct()
            .toList();
    storage.forEach(
        owners,
        folder -> {
          requireNoLog(name, folder, storage);
          return folder;
        });
  }

  private static String parent(String folder) {
    return folder.replaceFirst("(?<=[^/:])/[^/]+$", "");
  }

  /** A refusal counts as no log, since a user may have rights to the files and nothing above. */
  private static boolean seen(BooleanSupplier exists) {
    try {
      return exists.getAsBoolean();
    } catch (InputException denied) {
      return false;
    }
  }

  private static void requireNoLog(String name, String folder, Storage storage) {
    if (seen(() -> storage.exists(Storage.child(folder, DELTA_LOG)))) {
      throw new InputException(
          ("%s: it is part of the Delta table %s, whose files also hold deleted rows. Name the"
                  + " table's folder, and choose rows with scenarios.filter.")
              .formatted(name, Credentials.hide(folder)));
    }
    String icebergLog =
        Storage.literal(folder.replaceFirst("data$", "metadata/")) + "*.metadata.json";
    boolean iceberg = folder.endsWith("/data") && seen(() -> !storage.glob(icebergLog).isEmpty());
    if (iceberg || seen(() -> storage.exists(Storage.child(folder, ".hoodie")))) {
      throw new InputException(
          name
              + ": it belongs to an Iceberg or Hudi table, whose files also hold deleted rows."
              + " Name it in the catalog, with scenarios.table.");
    }
  }
}
