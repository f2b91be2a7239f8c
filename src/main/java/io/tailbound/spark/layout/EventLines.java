package io.tailbound.spark.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.source.Labels;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a long or Oasis table, where they are values in a column. */
final class EventLines {
  /** The most names that are collected before {@code columns} and {@code exclude} choose. */
  static final int MAX_SEEN = 100_000;

  private static final Pattern NUMBERED = Pattern.compile("(\\D*)(\\d+).*", Pattern.DOTALL);

  private EventLines() {}

  /** Sorts names as people do: contract 9 comes before contract 10. */
  static List<String> sorted(List<String> names) {
    return names.stream()
        .map(SortKey::of)
        .sorted(
            Comparator.comparing(SortKey::stem)
                .thenComparing(SortKey::number)
                .thenComparing(SortKey::name))
        .map(SortKey::name)
        .toList();
  }

  /** The names that are lines, in the order given. */
  static List<String> choose(
      RawTable table, ScenarioSource source, List<String> names, Reading reading) {
    LineChoice choice = new LineChoice(table, source, names);
    List<String> lines = new ArrayList<>();
    for (String name : names) {
      if (choice.rejects(name)) {
        reading.leaveOut(List.of(name));
      } else if (Labels.isTotal(name) && names.size() > 1 && !choice.insistsOn(name)) {
        reading.leaveOut(List.of(name));
        reading.warn(
            ("'%s' is named like a total, so it is not taken as a line. To take it, name it under"
                    + " scenarios.columns or lines.")
                .formatted(name));
      } else {
        lines.add(name);
      }
    }
    if (lines.isEmpty()) {
      throw table.refusal("no line is left. Check the column of lines, and scenarios.exclude.");
    }
    LineChoice.requireWithinLimit(table, lines.size());
    requireDistinct(table, lines);
    return lines;
  }

  private static void requireDistinct(RawTable table, List<String> lines) {
    Map<String, String> spellings = new HashMap<>();
    for (String line : lines) {
      String other = spellings.put(Names.key(line), line);
      if (other != null) {
        throw table.refusal(
            "the lines '%s' and '%s' have one name. Spell each line one way, and no two alike."
                .formatted(other, line));
      }
    }
  }

  private record SortKey(String stem, BigInteger number, String name) {
    static SortKey of(String name) {
      Matcher numbered = NUMBERED.matcher(name);
      return numbered.matches()
          ? new SortKey(Names.key(numbered.group(1)), new BigInteger(numbered.group(2)), name)
          : new SortKey(Names.key(name), BigInteger.ZERO, name);
    }
  }
}
