package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawTable;
import java.util.List;
import java.util.Optional;

/**
 * Refuses an event loss table. Its events occur at Poisson rates, so a year may have none of them
 * or several. Scaled to sum to 1, the rates would give the loss of one event, not that of a year.
 */
final class EventRates {

  private EventRates() {}

  static void refuse(RawTable table, ScenarioSource source) {
    Optional<String> rates = in(table, source);
    if (rates.isPresent()) {
      throw table.refusal(
          ("column %s holds the rates of events. Rates are not weights, and events are not scenarios,"
                  + " since a year may have none or several. Draw years from the table, and solve on those:"
                  + " tailbound simulate %s --rows 100000 --out years. If the column is something else, rename it.")
              .formatted(
                  Names.quote(rates.get()), table.files().isEmpty() ? "TABLE" : table.name()));
    }
  }

  /** The column of rates, where these settings would take events for scenarios. */
  static Optional<String> in(RawTable table, ScenarioSource source) {
    return table.names().stream().filter(column -> holdsRates(table, source, column)).findFirst();
  }

  private static boolean holdsRates(RawTable table, ScenarioSource source, String column) {
    if (!Labels.isRate(column) && !Labels.isFrequency(column)) {
      return false;
    }
    ScenarioSource.LongLayout layout = source.longLayout();
    List<String> keys = layout == null ? table.names() : layout.scenario();
    // Events may be numbered by a plain id, but a rate beside standard deviations leaves no doubt.
    boolean spread =
        table.names().stream()
            .anyMatch(name -> Labels.joined(name).matches("stddev[ic]|perspvalue"));
    boolean ofEvents =
        (spread || keys.stream().anyMatch(Labels::isEvent))
            && keys.stream().noneMatch(Labels::isScenario);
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
