package io.tailbound.spark.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawTable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;

/**
 * The marks that {@code prepare} leaves in the metadata of its columns, so that the problem which
 * made a prepared table also reads it. They are stored in users' files: never change their form.
 */
public final class Prepared {
  private static final String ROLE = "tailbound.role";
  private static final String SETTINGS = "tailbound.settings";
  private static final String LINE = "line";
  private static final String WEIGHT = "weight";
  private static final String PERIOD = "period";

  private Prepared() {}

  /** Marks a line, and the settings that were spent in making it. */
  public static Metadata lineMark(ScenarioSource source) {
    return new MetadataBuilder().putString(ROLE, LINE).putString(SETTINGS, digest(source)).build();
  }

  public static Metadata weightMark() {
    return new MetadataBuilder().putString(ROLE, WEIGHT).build();
  }

  public static Metadata periodMark() {
    return new MetadataBuilder().putString(ROLE, PERIOD).build();
  }

  static boolean isLine(RawColumn column) {
    return has(column, ROLE, LINE);
  }

  static Optional<RawColumn> weight(RawTable table) {
    return table.columns().stream().filter(column -> has(column, ROLE, WEIGHT)).findFirst();
  }

  static Optional<RawColumn> period(RawTable table) {
    return table.columns().stream().filter(column -> has(column, ROLE, PERIOD)).findFirst();
  }

  /** The settings to read a table with: none of those that were spent in preparing it. */
  static ScenarioSource remaining(RawTable table, ScenarioSource source) {
    String digest = digest(source);
    List<RawColumn> lines = table.columns().stream().filter(Prepared::isLine).toList();
    if (lines.isEmpty()) {
      return source;
    }
    if (lines.stream().allMatch(line -> has(line, SETTINGS, digest))) {
      return ScenarioSource.at(source.path());
    }
    boolean wide = source.longLayout() == null && source.ord() == null;
    if (!wide && table.columns().stream().allMatch(column -> column.metadata().contains(ROLE))) {
      throw table.refusal(
          "it was prepared with other settings under scenarios, and is already wide. Prepare it"
              + " again, or keep only path and values under scenarios.");
    }
    return source;
  }

  private static boolean has(RawColumn column, String key, String value) {
    return column.metadata().contains(key) && column.metadata().getString(key).equals(value);
  }

  /** A digest of the settings that choose rows and columns. */
  private static String digest(ScenarioSource source) {
    List<Object> parts = new ArrayList<>();
    parts.add(String.valueOf(source.weight()));
    parts.add(String.valueOf(source.filter()));
    parts.add(source.columns().stream().map(Names::key).sorted().toList());
    parts.add(source.exclude().stream().map(Names::key).sorted().toList());
    ScenarioSource.LongLayout layout = source.longLayout();
    if (layout != null) {
      parts.add(List.of(layout.scenario(), layout.line(), layout.value(), "" + layout.count()));
    }
    ScenarioSource.OrdLayout ord = source.ord();
    if (ord != null) {
      parts.add(ord.periods() + " x " + ord.samples());
    }
    return UUID.nameUUIDFromBytes(parts.toString().getBytes(StandardCharsets.UTF_8)).toString();
  }
}
