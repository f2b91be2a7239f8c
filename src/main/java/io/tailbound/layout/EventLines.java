package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawTable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rules that long and Oasis tables share. In both, a row is an event and names its line. */
final class EventLines {
  /** The most names that are collected. It exceeds the limit on lines, as some may be excluded. */
  private static final int MAX_SEEN = 2 * ResolvedProblem.MAX_LINES;

  private static final Pattern NUMBERED = Pattern.compile("(\\D*)(\\d+).*", Pattern.DOTALL);

  private EventLines() {}

  /** Has an engine count the rows of each line, and refuses a table with far too many lines. */
  static <T> List<T> count(TableReader reader, IntFunction<List<T>> upTo) {
    reader.log().countScan();
    List<T> counts = upTo.apply(MAX_SEEN + 1);
    if (counts.size() > MAX_SEEN) {
      LineChoice.requireWithinLimit(reader.table(), counts.size());
    }
    return counts;
  }

  /** Names a faulty row by its cells in these columns, since such a table's rows have no order. */
  static InputException refusal(
      RawTable table, List<String> columns, List<@Nullable Object> row, String rule) {
    return table.refusal(
        "the row with %s cannot be used: %s. Mend it, or leave it out with scenarios.filter."
            .formatted(describe(columns, row), rule));
  }

  static String describe(List<String> columns, List<@Nullable Object> row) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> columns.get(i) + " " + Objects.toString(row.get(i), "empty"))
        .collect(Collectors.joining(", "));
  }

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
  static List<String> choose(TableReader reader, ScenarioSource source, List<String> names) {
    RawTable table = reader.table();
    LineChoice choice = new LineChoice(table, source, names);
    List<String> lines = new ArrayList<>();
    for (String name : names) {
      if (choice.rejects(name)) {
        reader.log().leaveOut(name);
      } else if (Labels.isTotal(name) && names.size() > 1 && !choice.insistsOn(name)) {
        reader.log().leaveOut(name);
        reader
            .log()
            .warn(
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
