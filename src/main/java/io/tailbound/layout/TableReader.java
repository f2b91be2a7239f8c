package io.tailbound.layout;

import io.tailbound.source.Projection;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import io.tailbound.storage.Storage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the layouts ask of an engine, for one open table. Closing it drops any copies. */
public interface TableReader extends AutoCloseable {
  RawTable table();

  ReadLog log();

  Storage files();

  /** Up to so many rows that pass the filter. An empty cell is null, and an array is a List. */
  List<List<@Nullable Object>> firstRows(Projection projection, int most);

  /** Reads a row as a scenario. The projection has the lines, then any weight, then any period. */
  Runner wide(Projection projection, WideSchema schema);

  LongRows longRows(LongRows.Columns columns, @Nullable String filter);

  /** The projection has Period, SampleId, SummaryId and Loss, then PeriodWeight if there is one. */
  OasisRows oasisRows(Projection projection);

  /** Opens a file that goes with this table. Its scans and warnings go to a log of its own. */
  TableReader openSideTable(String location);

  @Override
  void close();
}
