package io.tailbound.engine.local;

import io.tailbound.layout.LongRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.source.Labels;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a long table into the heap in one pass, which also counts its rows and their faults. */
final class LocalLongRows implements LongRows {
  private static final Pattern WHOLE = Pattern.compile(WHOLE_NUMBER);

  /** About the heap that a scenario's or a line's entry in a hash map takes, in bytes. */
  private static final int ENTRY_BYTES = 100;

  private final Columns columns;
  private final HeapAllowance heap;
  private final EventSums events;
  private final Map<@Nullable String, LineTally> lines = new LinkedHashMap<>();
  private final Map<List<@Nullable Object>, Scenario> scenarios = new HashMap<>();
  private @Nullable String weightClash;

  /** A scenario's code among the events, and the weight on its first row. */
  private record Scenario(int code, double weight) {}

  /** A line's code among the events, its counts, and its first row with each fault. */
  private static final class LineTally {
    final int code;
    final Map<Fault, Long> faults = new EnumMap<>(Fault.class);
    final Map<Fault, List<@Nullable Object>> examples = new EnumMap<>(Fault.class);
    long rows;

    LineTally(int code) {
      this.code = code;
    }
  }

  LocalLongRows(LocalReader reader, Columns columns, @Nullable String filter) {
    this.columns = columns;
    heap = reader.heap;
    events = new EventSums(heap);
    reader.forEachRow(columns.projection(filter), this::add);
  }

  @Override
  public List<LineCounts> countByLine(int most) {
    return lines.entrySet().stream()
        .limit(most)
        .map(line -> new LineCounts(line.getKey(), line.getValue().rows, line.getValue().faults))
        .toList();
  }

  @Override
  public List<@Nullable Object> rowWith(Fault fault, @Nullable String line) {
    return lines.entrySet().stream()
        .filter(tally -> line == null || line.equals(tally.getKey()))
        .flatMap(tally -> Stream.ofNullable(tally.getValue().examples.get(fault)))
        .findFirst()
        .orElseThrow();
  }

  /** The scenarios are put in the order of their keys, so the order of the rows does not matter. */
  @Override
  public Runner sum(WideSchema schema, long rows, ToLongFunction<Seen> lossFree) {
    int seen = scenarios.size();
    long all = seen + lossFree.applyAsLong(new Seen(seen, weightClash));
    List<Scenario> sorted =
        scenarios.entrySet().stream()
            .sorted(Map.Entry.comparingByKey(LocalLongRows::compare))
            .map(Map.Entry::getValue)
            .toList();
    int[] scenarioOf = new int[seen];
    IntStream.range(0, seen).forEach(number -> scenarioOf[sorted.get(number).code()] = number);
    double[] weights = sorted.stream().mapToDouble(Scenario::weight).toArray();

    Map<String, Integer> chosen = new HashMap<>();
    schema.lines().forEach(line -> chosen.put(line, chosen.size()));
    int[] lineOf =
        lines.keySet().stream().mapToInt(line -> chosen.getOrDefault(line, -1)).toArray();
    return events
        .sum(code -> scenarioOf[(int) code], seen, lineOf, chosen.size())
        .runner(schema, all, 1, scenario -> weights[(int) scenario]);
  }

  /** The row holds the labels, the keys, the line, the value and any weight. */
  private void add(List<@Nullable Object> row) {
    int firstKey = columns.labels().size();
    int at = firstKey + columns.keys().size();
    List<@Nullable Object> keys = new ArrayList<>(row.subList(firstKey, at));
    keys.replaceAll(LocalLongRows::key);
    String line = lineName(row.get(at));
    double value = number(row.get(at + 1));
    double weight = columns.weight().isPresent() ? number(row.get(at + 2)) : 1;

    LineTally tally = lines.get(line);
    if (tally == null) {
      heap.take(ENTRY_BYTES);
      tally = new LineTally(lines.size());
      lines.put(line, tally);
    }
    tally.rows++;
    if (line != null
        && keys.stream().allMatch(LocalLongRows::isKey)
        && weight >= 0
        && Double.isFinite(weight)) {
      events.add(scenario(keys, weight), tally.code, value);
    } else {
      note(tally, Fault.UNPLACED, row);
    }
    if (!Double.isFinite(value)) {
      note(tally, Fault.BAD_VALUE, row);
    }
    if (totalIn(row) != null) {
      note(tally, Fault.TOTAL, row);
    }
  }

  private int scenario(List<@Nullable Object> keys, double weight) {
    Scenario scenario = scenarios.get(keys);
    if (scenario == null) {
      heap.take(ENTRY_BYTES);
      scenario = new Scenario(scenarios.size(), weight);
      scenarios.put(keys, scenario);
    }
    if (scenario.weight() != weight && weightClash == null) {
      weightClash = keys.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }
    return scenario.code();
  }

  private void note(LineTally tally, Fault fault, List<@Nullable Object> row) {
    if (tally.faults.merge(fault, 1L, Long::sum) == 1) {
      List<@Nullable Object> shown =
          new ArrayList<>(row.subList(columns.labels().size(), row.size()));
      int keys = columns.keys().size();
      shown.subList(0, keys).replaceAll(LocalLongRows::key);
      shown.set(keys, lineName(shown.get(keys)));
      shown.add(totalIn(row));
      tally.examples.put(fault, shown);
    }
  }

  /** The name of the last column that labels the row as a total, or null. */
  private @Nullable String totalIn(List<@Nullable Object> row) {
    for (int i = columns.labels().size() - 1; i >= 0; i--) {
      if (row.get(i) instanceof String label && marksTotal(trimSpaces(label))) {
        return columns.labels().get(i).name();
      }
    }
    return null;
  }

  private static @Nullable Object key(@Nullable Object cell) {
    if (!(cell instanceof String stored)) {
      // 0.0 and -0.0 are one number, but two keys of a hash map.
      return cell instanceof Number zero && !(cell instanceof Long) && zero.doubleValue() == 0
          ? Double.valueOf(0)
          : cell;
    }
    String text = text(stored);
    boolean odd =
        text != null && (text.startsWith("0") || text.contains(".") || text.contains(","));
    return odd ? WHOLE.matcher(text).replaceAll("$1") : text;
  }

  private static boolean isKey(@Nullable Object key) {
    return key instanceof String text ? !marksTotal(text) : Double.isFinite(number(key));
  }

  private static @Nullable String lineName(@Nullable Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      double number = number(cell);
      if (number % 1 == 0 && Math.abs(number) <= LARGEST_WHOLE_NAME) {
        return Long.toString((long) number);
      }
      return Double.isNaN(number) ? null : cell.toString();
    }
    return cell == null ? null : text(cell.toString());
  }

  private static @Nullable String text(String stored) {
    String text = trimSpaces(stored.replace('\u00a0', ' '));
    return text.isEmpty() ? null : text;
  }

  /** Like SQL's trim, this leaves tabs and other white space. */
  private static String trimSpaces(String text) {
    return text.startsWith(" ") || text.endsWith(" ") ? text.replaceAll("^ +| +\\z", "") : text;
  }

  private static boolean marksTotal(String text) {
    return Labels.SUMMARIES.contains(text.toLowerCase(Locale.ROOT));
  }

  private static double number(@Nullable Object cell) {
    return cell instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static int compare(List<@Nullable Object> first, List<@Nullable Object> second) {
    int order = 0;
    for (int i = 0; order == 0 && i < first.size(); i++) {
      Object a = first.get(i);
      Object b = second.get(i);
      order = Double.compare(number(a), number(b));
      order = order != 0 ? order : String.valueOf(a).compareTo(String.valueOf(b));
    }
    return order;
  }
}
