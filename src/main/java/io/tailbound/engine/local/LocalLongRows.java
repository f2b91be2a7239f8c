package io.tailbound.engine.local;

import io.tailbound.layout.LongRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.Sentinels;
import io.tailbound.layout.WideSchema;
import io.tailbound.source.Labels;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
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

  /** The first value of each watched column, and whether another has been seen. */
  private final @Nullable Object[] firstWatched;

  private final BitSet varying = new BitSet();

  /** A scenario's code among the events, and the weight on its first row. */
  private record Scenario(int code, double weight) {}

  /** One line's value in a row. */
  private record Entry(
      List<@Nullable Object> keys,
      @Nullable String line,
      @Nullable Object value,
      List<@Nullable Object> row) {}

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
    firstWatched = new Object[columns.watched().size()];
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
  public boolean varies(int watched) {
    return varying.get(watched);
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
  public Runner sum(WideSchema schema, long rows, Function<Seen, LossFree> lossFree) {
    int seen = scenarios.size();
    LossFree absent =
        lossFree.apply(new Seen(seen, schema.weighted() ? totalWeight() : 0, weightClash));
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
        .runner(
            schema,
            seen + absent.scenarios(),
            1,
            scenario -> scenario < seen ? weights[(int) scenario] : absent.weight());
  }

  private double totalWeight() {
    return scenarios.values().stream()
        .map(scenario -> BigDecimal.valueOf(Math.min(scenario.weight(), LARGEST_SUMMED_WEIGHT)))
        .map(weight -> weight.setScale(WEIGHT_PLACES, RoundingMode.HALF_UP))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }

  /** The row has the cells of {@link Columns#projection}. */
  private void add(List<@Nullable Object> row) {
    watch(row);
    int firstKey = columns.labels().size() + firstWatched.length;
    int at = firstKey + columns.keys().size();
    List<@Nullable Object> keys = new ArrayList<>(row.subList(firstKey, at));
    keys.replaceAll(LocalLongRows::key);
    double weight = columns.weight().isPresent() ? number(row.get(row.size() - 1)) : 1;
    boolean placed =
        keys.stream().allMatch(LocalLongRows::isKey) && weight >= 0 && Double.isFinite(weight);
    int scenario = placed ? scenario(keys, weight) : -1;
    if (columns.line().isPresent()) {
      add(new Entry(keys, lineName(row.get(at)), value(row, at + 1), row), scenario);
    } else {
      for (int i = 0; i < columns.values().size(); i++) {
        add(new Entry(keys, columns.values().get(i).name(), row.get(at + i), row), scenario);
      }
    }
  }

  /** The scenario is its code, or -1 if the row does not tell it. */
  private void add(Entry entry, int scenario) {
    LineTally tally = lines.get(entry.line());
    if (tally == null) {
      heap.take(ENTRY_BYTES);
      tally = new LineTally(lines.size());
      lines.put(entry.line(), tally);
    }
    tally.rows++;
    double value = number(entry.value());
    if (entry.line() == null || scenario < 0) {
      note(tally, Fault.UNPLACED, entry);
    } else if (value != 0) {
      events.add(scenario, tally.code, value);
    }
    if (!Double.isFinite(value)) {
      note(tally, Fault.BAD_VALUE, entry);
    }
    if (value < 0) {
      note(tally, Fault.NEGATIVE, entry);
    }
    if (Sentinels.includes(value)) {
      note(tally, Fault.SENTINEL, entry);
    }
    if (totalIn(entry.row()) != null) {
      note(tally, Fault.TOTAL, entry);
    }
  }

  /** The sum of the values from this cell on, each times its factor; null if one is empty. */
  private @Nullable Double value(List<@Nullable Object> row, int first) {
    double sum = 0;
    for (int i = 0; i < columns.factors().size(); i++) {
      if (!(row.get(first + i) instanceof Double cell)) {
        return null;
      }
      sum += cell * columns.factors().get(i);
    }
    return sum;
  }

  private void watch(List<@Nullable Object> row) {
    for (int i = 0; i < firstWatched.length; i++) {
      Object cell = row.get(columns.labels().size() + i);
      if (firstWatched[i] == null) {
        firstWatched[i] = cell;
      } else if (cell != null && !cell.equals(firstWatched[i])) {
        varying.set(i);
      }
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

  private void note(LineTally tally, Fault fault, Entry entry) {
    if (tally.faults.merge(fault, 1L, Long::sum) == 1) {
      List<@Nullable Object> row = entry.row();
      List<@Nullable Object> shown = new ArrayList<>(entry.keys());
      shown.add(entry.line());
      shown.add(entry.value());
      columns.weight().ifPresent(weight -> shown.add(row.get(row.size() - 1)));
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
