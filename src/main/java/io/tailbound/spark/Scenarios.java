package io.tailbound.spark;

import io.tailbound.input.Credentials;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.result.Provenance;
import io.tailbound.spark.layout.Layouts;
import io.tailbound.spark.layout.Shaped;
import io.tailbound.spark.layout.WatchedTable;
import io.tailbound.spark.source.Plans;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import io.tailbound.spark.source.Sources;
import io.tailbound.table.ScenarioTable;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A source of any format and layout, opened as one wide table. Closing it drops any copies. */
public final class Scenarios implements AutoCloseable {
  private final ScenarioSource source;
  private final Reading reading;
  private final RawTable stored;
  private final Shaped shaped;
  private final String runner;
  private final ScenarioTable table;

  private Scenarios(RawTable stored, ScenarioSource source, Reading reading) {
    this.source = source;
    this.reading = reading;
    this.stored = stored;
    shaped = Layouts.shape(stored, source, reading);
    SparkTable scanned = Runners.of(shaped.table());
    runner = scanned.runner();
    table = new WatchedTable(scanned, stored, shaped, source, reading);
  }

  /** Opens the table at the source's path, or in the catalog. */
  public static Scenarios open(SparkSession spark, ScenarioSource source) {
    String name = Objects.requireNonNullElse(source.path(), String.valueOf(source.table()));
    return open(spark, name, source, reading -> Sources.open(source, reading));
  }

  /** Opens a caller's Dataset, laid out as the source says. Its path and table are not used. */
  public static Scenarios open(Dataset<Row> data, ScenarioSource source) {
    return open(data.sparkSession(), Sources.DATASET, source, reading -> Sources.of(data, reading));
  }

  private static Scenarios open(
      SparkSession spark, String name, ScenarioSource source, Function<Reading, RawTable> opener) {
    Reading reading = new Reading(spark, source.scratch());
    boolean opened = false;
    try {
      String table = Credentials.hide(name);
      Supplier<Scenarios> opening =
          () ->
              Jobs.cancellable(spark, () -> new Scenarios(opener.apply(reading), source, reading));
      Scenarios scenarios =
          Plans.filtered(table, source.filter(), () -> Failures.reading(table, opening));
      opened = true;
      return scenarios;
    } finally {
      if (!opened) {
        reading.close();
      }
    }
  }

  public ScenarioTable table() {
    return table;
  }

  /** Adds to the warnings of {@link #provenance}. */
  public void warn(String warning) {
    reading.warn(warning);
  }

  /** What was read. Ask after the scans, since the first of them may add a warning. */
  public Provenance provenance() {
    String filter = source.filter();
    return new Provenance(
        stored.name(),
        stored.format(),
        shaped.layout(),
        filter == null ? null : Credentials.hide(filter),
        wide().weighted() ? wide().weight() : null,
        runner,
        reading.leftOut(),
        reading.scans(),
        reading.warnings(),
        Versions.tailbound(),
        Versions.spark(reading.spark()));
  }

  /** Whether the values are losses whatever the problem file says, as those of Oasis are. */
  public boolean alwaysLosses() {
    return shaped.alwaysLosses();
  }

  ScenarioSource source() {
    return source;
  }

  RawTable stored() {
    return stored;
  }

  WideTable wide() {
    return shaped.table();
  }

  @Override
  public void close() {
    reading.close();
  }
}
