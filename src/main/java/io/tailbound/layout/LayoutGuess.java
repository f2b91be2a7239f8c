package io.tailbound.layout;

import com.google.gson.JsonPrimitive;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.source.FileSet;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses a table's settings from its columns, for a problem file that the user will review. */
public final class LayoutGuess {

  // These are matched against a name's words run together.
  private static final Pattern LINE =
      Pattern.compile(
          "(contract|treaty|line|lob|lineofbusiness|layer|program(me)?|deal|policy|account|asset"
              + "|segment|portfolio|ticker|instrument|lossset)(id|name|no|number|code|ref)?");

  /**
   * The names of a row's value, with the likeliest first. An insurer's own loss is the gross one.
   */
  private static final List<Pattern> VALUES =
      Stream.of(
              "loss(es)?",
              "gross(loss)?",
              "value|amount|result|return|pnl|perspvalue|lossamount|lossvalue",
              "(net|groundup|gu)loss")
          .map(Pattern::compile)
          .toList();

  /** Columns that tell events apart beside the event's own id, which each model counts anew. */
  private static final Pattern EVENT_PART = Pattern.compile("modelcode|modelid");

  /** An event that strikes twice in a year is two occurrences, which only its date tells apart. */
  private static final Pattern EVENT_DATE =
      Pattern.compile("day|dayofyear|julianday|event(day|date)");

  /**
   * Verisk's code for its simulated years. The other catalogues are history and disaster scenarios.
   */
  private static final String SIMULATED = "STC";

  private static final int MOST_VALUES = 20;

  private LayoutGuess() {}

  /**
   * The settings that are guessed.
   *
   * @param alternatives the values of each column that tells several alternatives apart
   * @param otherValues the columns that hold other views of the loss than the one that is taken
   */
  public record Guess(
      ScenarioSource source, Map<String, List<String>> alternatives, List<String> otherValues) {}

  /** Whether the rows are events with rates, from which years are yet to be drawn. */
  public static boolean isEventLossTable(RawTable table) {
    return EventRates.in(table, ScenarioSource.at(null)).isPresent();
  }

  public static Guess of(TableReader reader, ScenarioSource bare) {
    RawTable table = reader.table();
    if (OasisLayout.recognises(table) || table.columns().stream().anyMatch(Prepared::isLine)) {
      return new Guess(bare, Map.of(), List.of());
    }
    Map<String, List<String>> alternatives = alternatives(reader);
    Map<String, List<String>> where = new LinkedHashMap<>();
    alternatives.forEach((column, values) -> where.put(column, List.of(likeliest(values))));
    RowChoice.apply(reader, source(bare, null, null, where));
    String weight =
        names(table, c -> c.kind() == Kind.NUMBER && Labels.isWeight(c.name()))
            .findFirst()
            .orElse(null);
    LongLayout layout = longLayout(reader, source(bare, null, null, where), weight).orElse(null);
    List<String> others =
        layout == null || layout.line() == null
            ? List.of()
            : names(
                    table,
                    c -> Labels.isPerspective(c.name()) && !layout.value().containsKey(c.name()))
                .toList();
    return new Guess(source(bare, weight, layout, where), alternatives, others);
  }

  private static ScenarioSource source(
      ScenarioSource bare,
      @Nullable String weight,
      @Nullable LongLayout layout,
      Map<String, List<String>> where) {
    return new ScenarioSource(
        bare.path(),
        null,
        weight,
        List.of(),
        List.of(),
        List.of(),
        null,
        null,
        layout,
        null,
        null,
        null,
        where,
        bare.sheet());
  }

  private static String likeliest(List<String> values) {
    return Stream.of(SIMULATED, "gross", "GR")
        .map(Names.of(values)::find)
        .filter(at -> at >= 0)
        .map(values::get)
        .findFirst()
        .orElse(values.get(0));
  }

  private static Map<String, List<String>> alternatives(TableReader reader) {
    Map<String, List<String>> alternatives = new LinkedHashMap<>();
    for (RawColumn column : Alternatives.among(reader, reader.table().columns())) {
      // The rows of each currency are a part of the book, which no guess should drop.
      if (!Labels.joined(column.name()).matches(".*(currency|ccy).*")) {
        List<String> cells = reader.distinct(column, null, MOST_VALUES);
        List<String> values = RowChoice.labels(cells);
        if (values.size() > 1 && cells.size() < MOST_VALUES) {
          alternatives.put(column.name(), values);
        }
      }
    }
    return alternatives;
  }

  private static Optional<LongLayout> longLayout(
      TableReader reader, ScenarioSource source, @Nullable String weight) {
    RawTable table = reader.table();
    List<RawColumn> readable = RepeatedScenarios.keys(table);
    List<RawColumn> keys =
        table.columns().stream()
            .filter(
                c ->
                    readable.contains(c)
                        || (c.kind() == Kind.PARTITION && Labels.isScenario(c.name())))
            .toList();
    if (keys.isEmpty() || amounts(table).isEmpty()) {
      return Optional.empty();
    }
    boolean oneValue = value(table).isPresent();
    boolean events = table.names().stream().anyMatch(Labels::isEvent);
    boolean byFile = oneValue && hasFilePerLine(reader, source, readable, events);
    LongLayout layout = longLayout(table, keys, byFile, source.where().keySet());
    boolean plainly =
        events
            || (oneValue && (byFile || table.names().stream().anyMatch(LayoutGuess::namesLines)));
    if (!plainly && (readable.isEmpty() || !RepeatedScenarios.inRows(reader, source, keys))) {
      return Optional.empty();
    }
    Long count =
        weight == null
            ? EventLossTable.yearsDrawn(keys.get(0))
            : countOf(reader, table.require(weight, "scenarios.weight"));
    return Optional.of(
        new LongLayout(layout.scenario(), layout.event(), layout.line(), layout.value(), count));
  }

  /** Files that share scenarios are lines, unless they are named as the parts of one table are. */
  private static boolean hasFilePerLine(
      TableReader reader, ScenarioSource source, List<RawColumn> keys, boolean events) {
    List<String> names =
        reader.table().files().stream().map(file -> FileSet.stem(file.location())).toList();
    if (names.size() < 2 || areParts(reader.table())) {
      return false;
    }
    return (events && names.stream().noneMatch(name -> name.matches(".*\\d.*")))
        || RepeatedScenarios.acrossFiles(reader, source, keys);
  }

  /**
   * Whether a table's files, if it has any, are named as a program names the parts of one table.
   */
  static boolean areParts(RawTable table) {
    return table.files().stream()
        .allMatch(file -> file.name().matches("(?i)(part|batch|chunk)[-_. ]?\\d.*"));
  }

  static boolean isEventPart(String column) {
    return matches(EVENT_PART, column);
  }

  private static boolean namesOccurrence(String column) {
    return Labels.isEvent(column) || isEventPart(column) || matches(EVENT_DATE, column);
  }

  /** Periods that each weigh 1/n are n in number. */
  private static @Nullable Long countOf(TableReader reader, RawColumn weight) {
    List<String> weights = reader.distinct(weight, null, 2);
    double count = weights.size() == 1 ? 1 / Numbers.POINT.read(weights.get(0)) : Double.NaN;
    return count > 1 && count < 1e12 && Math.abs(count - Math.rint(count)) < 1e-6 * count
        ? Math.round(count)
        : null;
  }

  /**
   * The settings that add up the rows of these scenarios. A column that chooses rows is no line.
   */
  static LongLayout longLayout(
      RawTable table, List<RawColumn> keys, boolean byFile, Set<String> chosen) {
    List<String> scenario = keys.stream().map(RawColumn::name).toList();
    List<String> event =
        table.names().stream().noneMatch(Labels::isEvent)
            ? List.of()
            : names(table, c -> namesOccurrence(c.name())).toList();
    Optional<String> value = value(table);
    if (value.isEmpty()) {
      return new LongLayout(scenario, event, null, Map.of(), null);
    }
    Map<String, Double> factors = new LinkedHashMap<>(Map.of(value.get(), 1.0));
    amounts(table).stream()
        .filter(name -> Labels.isSideAmount(name) && Labels.joined(name).startsWith("reinst"))
        .forEach(name -> factors.putIfAbsent(name, factorBesideLoss(name)));
    Optional<String> line =
        names(table, c -> namesLines(c.name()))
            .findFirst()
            .or(() -> Optional.of(LongLayout.FILE).filter(file -> byFile))
            .or(
                () ->
                    names(
                            table,
                            c ->
                                (c.kind() == Kind.TEXT || c.kind() == Kind.PARTITION)
                                    && !keys.contains(c))
                        .filter(
                            name ->
                                !Labels.isIdentifier(name)
                                    && !Labels.isBasis(name)
                                    && !Labels.isEvent(name)
                                    && !chosen.contains(name))
                        .findFirst())
            .or(
                () ->
                    Optional.of(LongLayout.FILE)
                        .filter(file -> table.files().size() == 1 && amounts(table).size() > 1));
    return new LongLayout(
        scenario, event, line.orElse(null), line.isEmpty() ? Map.of() : factors, null);
  }

  /** The column of a row's one value. It is empty where each line seems to have its own column. */
  private static Optional<String> value(RawTable table) {
    List<String> amounts =
        amounts(table).stream()
            .filter(name -> !Labels.isSideAmount(name) && !Labels.isDescription(name))
            .toList();
    return amounts.size() == 1
        ? Optional.of(amounts.get(0))
        : VALUES.stream()
            .flatMap(kind -> amounts.stream().filter(name -> matches(kind, name)))
            .findFirst();
  }

  private static List<String> amounts(RawTable table) {
    return names(table, c -> c.kind() == Kind.NUMBER)
        .filter(
            name ->
                !Labels.isIdentifier(name)
                    && !Labels.isWeight(name)
                    && !namesLines(name)
                    && !Labels.isEvent(name))
        .toList();
  }

  /** Whether a column is named like one that holds each row's line. */
  static boolean namesLines(String column) {
    return matches(LINE, column);
  }

  /** Brokerage and expenses add to a loss. Premium and recoveries take from it. */
  static double factorBesideLoss(String column) {
    return Labels.joined(column).matches(".*(brok|commission|expense|lae).*") ? 1 : -1;
  }

  /** Each key of a long section but the count, with its value, as a problem file spells them. */
  public static List<String> spelled(LongLayout layout) {
    List<String> keys = new ArrayList<>(List.of("scenario: " + spelled(layout.scenario())));
    if (!layout.event().isEmpty()) {
      keys.add("event: " + spelled(layout.event()));
    }
    String line = layout.line();
    if (line != null) {
      keys.add("line: " + spelled(line));
      keys.add("value: " + spelled(layout.value()));
    }
    return keys;
  }

  static String spelled(Map<String, Double> factors) {
    if (List.copyOf(factors.values()).equals(List.of(1.0))) {
      return spelled(factors.keySet().iterator().next());
    }
    return factors.entrySet().stream()
        .map(entry -> spelled(entry.getKey()) + ": " + Numbers.show(entry.getValue()))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  public static String spelled(List<String> names) {
    return names.stream().map(LayoutGuess::spelled).collect(Collectors.joining(", ", "[", "]"));
  }

  /** A JSON string is also a YAML one, and holds no line break that could end a comment. */
  public static String spelled(String name) {
    return name.matches("(?i)(?!null$)[a-z_]\\w*") ? name : new JsonPrimitive(name).toString();
  }

  private static Stream<String> names(RawTable table, Predicate<RawColumn> wanted) {
    return table.columns().stream().filter(wanted).map(RawColumn::name);
  }

  private static boolean matches(Pattern pattern, String name) {
    return pattern.matcher(Labels.joined(name)).matches();
  }
}
