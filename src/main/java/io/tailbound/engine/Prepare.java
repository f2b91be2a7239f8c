package io.tailbound.engine;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.layout.EventRequest;
import io.tailbound.layout.Prepared;
import io.tailbound.layout.WideTable;
import io.tailbound.problem.Problem;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;

/**
 * Writes scenarios as Parquet with a row for each, for repeated runs. The problem that was prepared
 * reads the copy unchanged but for its path, and gets the same optimum and error bars.
 */
public final class Prepare {
  /** Above so many lines, a column for each makes a table too slow to write and to read. */
  private static final int MOST_COLUMNS = 5000;

  private Prepare() {}

  /**
   * Opens a problem's scenarios with all that is to be written, given whether the sparse form is
   * asked for.
   */
  public static Scenarios open(Engine engine, Problem problem, boolean sparse) {
    return Scenarios.open(engine, problem.source(), EventRequest.toPrepare(problem, sparse));
  }

  /** Whether a table is written in the sparse form even where that is not asked for. */
  public static boolean needsSparse(Scenarios scenarios) {
    return scenarios.table().lines().size() > MOST_COLUMNS
        || scenarios.wide.schema().events() != null;
  }

  /** Checks every cell, and then writes the lines, any weight and any period. */
  public static void write(Scenarios scenarios, String out, boolean overwrite) {
    write(scenarios, out, overwrite, needsSparse(scenarios));
  }

  /** The same, with a column for each line or in the sparse form. */
  public static void write(Scenarios scenarios, String out, boolean overwrite, boolean sparse) {
    Storage files = scenarios.reader.files();
    // The copy holds only the chosen rows and columns, so it must not replace its source.
    String inside = files.absolute(out) + "/";
    for (FileEntry file : scenarios.reader.table().files()) {
      // A remote store has spelled its files in full, and asking again would cost a request each.
      String location = file.location();
      if ((files.isLocal(location) ? files.absolute(location) : location).startsWith(inside)) {
        throw new InputException(
            Credentials.hide(out) + " holds the scenarios that are read. Choose another --out.");
      }
    }
    ParquetFolder folder = ParquetFolder.open(files, out, overwrite);
    TablePreview.whole(scenarios);
    WideTable wide = scenarios.wide;
    if (sparse || wide.schema().events() != null) {
      wide.runner().writeSparse(folder, Prepared.sparseColumns(wide.schema(), scenarios.source));
    } else {
      wide.runner().write(folder, Prepared.columns(wide.schema(), scenarios.source));
    }
  }
}
