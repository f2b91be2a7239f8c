package io.tailbound.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LabelsTest {
  @Test
  void knowsIdentifiers() {
    assertThat(
            List.of(
                "year",
                "Trial",
                "scenario_id",
                "SimYear",
                "EventID",
                "Unnamed: 0",
                "level_0",
                "#",
                "__index_level_0__",
                "accident year",
                "Scenario No.",
                "Année",
                "...1",
                "timestamp"))
        .allMatch(Labels::isIdentifier);
  }

  @Test
  void takesNoLineForAnIdentifier() {
    assertThat(
            List.of("NO", "wind_index", "madrid", "runoff", "scenario_1", "T", "x", "10002", "火災"))
        .noneMatch(Labels::isIdentifier)
        .noneMatch(Labels::isTotal)
        .noneMatch(Labels::isWeight);
  }

  @Test
  void knowsRowsOfTotals() {
    assertThat(List.of("TOTAL", "Total:", "Grand Total", "Florida Total", "Summe", "Mean"))
        .allMatch(Labels::marksSummaryRow);
    assertThat(List.of("Total loss of vessel", "summer", "2030"))
        .noneMatch(Labels::marksSummaryRow);
  }
}
