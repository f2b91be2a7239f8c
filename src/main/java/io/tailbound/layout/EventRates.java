package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import java.util.List;

/**
 * Refuses an event loss table. Its events occur at Poisson rates, so a year may have none of them
 * or several. Scaled to sum to 1, the rates would give the loss of one event, not that of a year.
 */
final class EventRates {

  private EventRates() {}

  static void refuse(RawTable table, ScenarioSource source) {
    for (RawColumn column : table.columns()) {
      if (holdsRates(table, source, column.name())) {
        throw table.refusal(
            ("column %s holds the rates of events. Rates are not weights, and events are not scenarios,"
                    + " since a year may have none or several. Draw years from the table, and solve on those:"
                    + "  tailbound simulate %s --rows 100000 --out years. If the column is something else, rename it.")
                .formatted(
                    Names.quote(column.name()), table.files().isEmpty() ? "TABLE" : table.name()));
      }
    }
  }

  private static boolean holdsRates(RawTable table, ScenarioSource source, String column) {
    if (!Labels.isRate(column) && !Labels.isFrequency(column)) {
      return false;
    }
    ScenarioSource.LongLayout layout = source.longLayout();
    List<String> keys = layout == null ? table.names() : layout.scenario();
    boolean ofEvents =
        keys.stream().anyMatch(Labels::isEvent) && keys.stream().noneMatch(Labels::isScenario);
    String weight = source.weight();
    if (weight != null) {
      boolean ofYears = keys.stream().anyMatch(Labels::isScenario);
      return Names.key(weight).equals(Names.key(column))
          ? ofEvents || (!ofYears && Labels.isRate(column))
          : ofEvents && Labels.isRate(column);
    }
    return ofEvents && Names.of(source.named()).find(column) < 0;
  }
}
