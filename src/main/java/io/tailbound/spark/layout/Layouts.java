package io.tailbound.spark.layout;

import io.tailbound.input.InputException;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;

/** Chooses the layout of a stored table, and brings it into the wide shape. */
public final class Layouts {
  private Layouts() {}

  public static Shaped shape(RawTable table, ScenarioSource settings, Reading reading) {
    ScenarioSource source = Prepared.remaining(table, settings);
    ScenarioSource.LongLayout layout = source.longLayout();
    if (layout != null) {
      return new LongTable(table, source, layout, reading).read();
    }
    if (source.ord() != null || OrdTable.recognises(table)) {
      return new OrdTable(table, source, reading).read();
    }
    if (source.columns().isEmpty()) {
      OrdTable.refuseOtherReports(table);
    }
    return WideLayout.read(table, source, reading);
  }

  static InputException empty(RawTable table) {
    return table.refusal("it has no rows. Check the path, and scenarios.filter if there is one.");
  }
}
