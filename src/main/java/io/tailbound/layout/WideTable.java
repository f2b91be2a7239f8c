package io.tailbound.layout;

import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.RawTable;

/**
 * A stored table of any layout, brought to one row for each scenario and ready to scan.
 *
 * @param layout how it is stored: wide, long, ord or sparse
 */
public record WideTable(WideSchema schema, Runner runner, String layout) {
  /** Chooses the table's layout, and reads it so. */
  public static WideTable read(TableReader reader, ScenarioSource settings, EventRequest events) {
    RawTable table = reader.table();
    ScenarioSource source = Prepared.remaining(table, settings);
    if (source.sheet() != null && !table.format().equals("xlsx")) {
      throw table.refusal(
          "scenarios.sheet is set, but it is not an .xlsx workbook. Remove the key.");
    }
    if (Prepared.isSparse(table)) {
      return SparseLayout.read(reader, source, settings, events);
    }
    if (events.isNeeded() && table.columns().stream().anyMatch(Prepared::isLine)) {
      throw Prepared.lacksEvents(table, events);
    }
    RowChoice.apply(reader, source);
    EventRates.refuse(table, source);
    ScenarioSource.LongLayout layout = source.longLayout();
    if (layout != null) {
      return new LongTableLayout(reader, source, layout, events).read();
    }
    if (source.ord() != null || OasisLayout.recognises(table)) {
      return new OasisLayout(reader, source, events).read();
    }
    if (source.columns().isEmpty()) {
      OasisLayout.refuseOtherReports(table);
    }
    if (events.isNeeded()) {
      throw table.refusal(
          ("%s, but the table is read with one row for each scenario. If its rows are events, set"
                  + " scenarios.long.scenario and scenarios.long.event.")
              .formatted(events.cause()));
    }
    return new WideLayout(reader, source).read();
  }

  /** Whether the values are losses whatever the problem says. Only Oasis tables have periods. */
  public boolean alwaysLosses() {
    return schema.hasPeriods();
  }
}
