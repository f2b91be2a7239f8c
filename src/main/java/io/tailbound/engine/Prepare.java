package io.tailbound.engine;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.layout.Prepared;
import io.tailbound.layout.WideTable;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;

/**
 * Writes scenarios as wide Parquet, for repeated runs. The problem that was prepared reads the copy
 * unchanged but for its path, and gets the same optimum and error bars.
 */
public final class Prepare {
  private Prepare() {}

  /** Checks every cell, and then writes the lines, any weight and any period. */
  public static void write(Scenarios scenarios, String out, boolean overwrite) {
    Storage files = scenarios.reader.files();
    // The copy holds only the chosen rows and columns, so it must not replace its source.
    String inside = files.absolute(out) + "/";
    for (FileEntry file : scenarios.reader.table().files()) {
      if (files.absolute(file.location()).startsWith(inside)) {
        throw new InputException(
            Credentials.hide(out) + " holds the scenarios that are read. Choose another --out.");
      }
    }
    ParquetFolder folder = ParquetFolder.open(files, out, overwrite);
    TablePreview.whole(scenarios);
    WideTable wide = scenarios.wide;
    wide.runner().write(folder, Prepared.columns(wide.schema(), scenarios.source));
  }
}
