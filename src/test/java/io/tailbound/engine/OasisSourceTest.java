package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OasisSourceTest {
  /** Four periods of two samples, with PeriodWeight still to be filled in. */
  private static final String SPLT =
      """
      Period,PeriodWeight,EventId,SummaryId,SampleId,Loss
      1,%1$s,1,1,-1,50
      1,%1$s,1,1,-5,900
      1,%1$s,1,1,1,10
      1,%1$s,2,1,1,5
      1,%1$s,2,2,2,7
      3,%2$s,3,2,1,2
      """;

  @TempDir Path folder;

  @Test
  void sumsSamplesByPeriodAndNamesTheSummaries() {
    Path file = splt("0.250000", "0.250000");
    write(folder.resolve("analysis_settings.json"), "{\"number_of_samples\": 2}");
    write(
        folder.resolve("gul_S1_summary-info.csv"),
        "summary_id,AccNumber,LocNumber,tiv\n1,A,01,5.0\n2,A,02,5.0\n3,B,01,5.0\n");
    Opened table = Opened.at(file);
    assertThat(table.lines()).containsExactly("A/01", "A/02", "B/01");
    assertThat(table.losses()).isTrue();
    assertThat(table.warnings()).isEmpty();
    assertThat(table.rows())
        .containsExactlyInAnyOrder(
            row(15, 0, 0, 1),
            row(0, 7, 0, 1),
            row(0, 0, 0, 2),
            row(0, 0, 0, 2),
            row(0, 2, 0, 3),
            row(0, 0, 0, 3),
            row(0, 0, 0, 4),
            row(0, 0, 0, 4));
    for (List<List<Double>> part : table.parts()) {
      for (int row = 0; row < part.size(); row += 2) {
        assertThat(part.get(row + 1).get(3)).as("period").isEqualTo(part.get(row).get(3));
      }
    }
  }

  @Test
  void choosingPeriodsOrSamplesGetsAWarning() {
    Path file = splt("0.250000", "0.250000");

    assertThat(Opened.at(file, "where: {Period: 1}").warnings()).contains("chosen by Period");
    assertThat(Opened.at(file, "where: {SampleId: 2}").warnings()).contains("chosen by SampleId");
    assertThat(Opened.at(file, "where: {SummaryId: 2}").warnings()).doesNotContain("chosen by");
  }

  @Test
  void needsTheWeightsOfLossFreePeriods() throws IOException {
    Path file = splt("0.100000", "0.500000");
    refused(() -> Opened.at(file), "Set scenarios.ord.periods");
    refused(() -> Opened.at(file, "ord: {periods: 4}"), "2 periods with no rows", "periods.csv");

    ByteBuffer periods = ByteBuffer.allocate(48).order(ByteOrder.LITTLE_ENDIAN);
    periods.putInt(1).putDouble(0.1).putInt(2).putDouble(0.3);
    periods.putInt(3).putDouble(0.5).putInt(4).putDouble(0.1);
    Files.write(folder.resolve("periods.bin"), periods.array());
    Opened table = Opened.at(file);
    assertThat(table.rows())
        .hasSize(8)
        .contains(row(15, 0, 0.05, 1), row(0, 0, 0.15, 2), row(0, 2, 0.25, 3));
    assertThat(table.warnings()).contains("highest SampleId, 2", "named by SummaryId");

    write(folder.resolve("periods.csv"), "period_no,weighting\n1,0.2\n2,0.2\n3,0.5\n4,0.1\n");
    refused(() -> Opened.at(file), "Period 1 weighs 0.1, but 0.2");
  }

  @Test
  void refusesCountsThatTheTableContradicts() {
    Path file = splt("0.250000", "0.250000");
    refused(() -> Opened.at(file, "ord: {periods: 2}"), "Period 3");
    refused(() -> Opened.at(file, "ord: {samples: 1}"), "SampleId 2");
    write(folder.resolve("il_S1_splt.csv"), SPLT.formatted(0.25, 0.25));
    refused(() -> Opened.at(folder + "/*_splt.csv"), "must not be added up");
  }

  @Test
  void doesNotGuessThePeriodsFromARoundedWeight() {
    refused(() -> Opened.at(splt("0.000003", "0.000003")), "Set scenarios.ord.periods");
  }

  @Test
  void usesTheMeansOnlyWhereThereAreNoSamples() {
    Opened table = Opened.at(splt("0.250000", "0.250000"), "filter: SampleId < 0");
    assertThat(table.rows()).containsExactlyInAnyOrder(row(50, 1), row(0, 2), row(0, 3), row(0, 4));
    assertThat(table.warnings()).contains("analytical mean");
  }

  @Test
  void asksForThePeriodsFileWhereRoundingHidesAWeight() {
    String two = "ord: {periods: 2, samples: 1}";
    refused(() -> Opened.at(twoPeriods("0.000020"), two), "0.000020", "periods.csv");
    assertThat(Opened.at(twoPeriods("0.001000"), two).warnings()).contains("six decimals");
    assertThat(Opened.at(twoPeriods("0.250000"), two).warnings()).doesNotContain("decimals");
    assertThat(Opened.at(twoPeriods("0.0000004"), two).rows()).contains(row(900, 4e-7, 2));

    Path file = twoPeriods("0.000000");
    refused(() -> Opened.at(file, two), "0.000000", "periods.csv");
    write(folder.resolve("periods.csv"), "period_no,weighting\n1,0.5\n2,0.0000004\n");
    assertThat(Opened.at(file, two).rows())
        .containsExactlyInAnyOrder(row(1, 0.5, 1), row(900, 4e-7, 2));
  }

  @Test
  void inuringPrioritiesShareTheirLevelsNamesAndAreNotAddedUp() {
    Path file = write(folder.resolve("ri_IP1_S1_splt.csv"), SPLT.formatted(0.25, 0.25));
    write(folder.resolve("ri_S1_summary-info.csv"), "summary_id,AccNumber\n1,A\n2,B\n");
    assertThat(Opened.at(file).lines()).containsExactly("A", "B");

    write(folder.resolve("ri_IP2_S1_splt.csv"), SPLT.formatted(0.25, 0.25));
    refused(() -> Opened.at(folder + "/*_splt.csv"), "must not be added up");
  }

  private Path twoPeriods(String second) {
    return write(
        folder.resolve("gul_S1_splt.csv"),
        "Period,PeriodWeight,SummaryId,SampleId,Loss\n1,0.500000,1,1,1\n2,%s,1,1,900\n"
            .formatted(second));
  }

  private Path splt(String first, String third) {
    return write(folder.resolve("gul_S1_splt.csv"), SPLT.formatted(first, third));
  }
}
