package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.layout.EventLossTable.Event;
import io.tailbound.layout.EventLossTable.Loss;
import io.tailbound.problem.EventsSection;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.source.Labels;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an event loss table whole, and checks it. */
public final class EventLossReader {
  private static final int MAX_ROWS = 2_000_000;

  /** An event's rates may differ by this share, as files round them differently. */
  private static final double RATE_ROUNDING = 1e-3;

  /** The names of each amount's column, with their words run together and the likeliest first. */
  private static final Map<String, List<String>> HEADINGS =
      Map.of(
          "mean", List.of("mean(loss)?|perspvalue|expectedloss", "loss(es)?", "gross(loss)?"),
          "sd_independent",
              List.of(
                  "(stddev|stdev|std|sd)i(nd(ep(endent)?)?)?|ind(ep(endent)?)?(stddev|stdev|sd)",
                  "stddev|stdev|std|sd|standarddeviation|sdloss"),
          "sd_correlated",
              List.of("(stddev|stdev|std|sd)c(orr?(elated)?)?|corr?(elated)?(stddev|stdev|sd)"),
          "exposure", List.of("exp(osure|osed)?(value)?", "max(imum)?loss|tiv"));

  private static final List<String> SPREAD = List.of("sd_independent", "sd_correlated", "exposure");

  private final TableReader reader;
  private final RawTable table;
  private final EventsSection settings;
  private final List<RawColumn> keys = new ArrayList<>();
  private final Optional<RawColumn> line;
  private final List<RawColumn> labels;

  /** The columns that are read as text: the keys, any line, and the other labels. */
  private final List<RawColumn> names;

  /** The rate, the mean, and those of {@link #SPREAD} that the table has. */
  private final Map<String, RawColumn> amounts = new LinkedHashMap<>();

  private EventLossReader(TableReader reader, EventsSection settings) {
    this.reader = reader;
    this.settings = settings;
    table = reader.table();
    amounts.put(
        "rate",
        given("rate")
            .or(() -> first(name -> Labels.isRate(name) || Labels.isFrequency(name)))
            .orElseThrow(() -> lacks("rate")));
    amounts.put("mean", amount("mean").orElseThrow(() -> lacks("mean")));
    SPREAD.forEach(key -> amount(key).ifPresent(column -> amounts.put(key, column)));
    if (hasSpread() && !amounts.containsKey("exposure")) {
      throw lacks("exposure");
    }
    settings.event().forEach(name -> keys.add(table.require(name, "events.event")));
    if (keys.isEmpty()) {
      first(LayoutGuess::isEventPart).ifPresent(keys::add);
      keys.add(first(Labels::isEvent).or(() -> table.find("id")).orElseThrow(() -> lacks("event")));
    }
    line = lineColumn();
    labels = settings.labels().stream().map(this::labelColumn).distinct().toList();
    List<RawColumn> named = Stream.concat(keys.stream(), line.stream()).toList();
    names =
        Stream.concat(named.stream(), labels.stream().filter(label -> !named.contains(label)))
            .toList();
    if (Set.copyOf(used()).size() < used().size()) {
      throw table.refusal("one column has two uses under events. Give each its own.");
    }
  }

  public static EventLossTable read(TableReader reader, EventsSection settings) {
    RowChoice.apply(reader, settings.source(), "events.where");
    return new EventLossReader(reader, settings).read();
  }

  private RawColumn labelColumn(String name) {
    RawColumn column = table.require(name, "events.labels");
    if (Names.of(EventLossTable.DRAWN).find(column.name()) >= 0) {
      throw table.refusal(
          "events.labels: the drawn years have a column %s of their own. Rename the label."
              .formatted(Names.quote(column.name())));
    }
    return column;
  }

  private Optional<RawColumn> lineColumn() {
    boolean asked = LongLayout.FILE.equals(settings.columns().get("line"));
    return asked
        ? Optional.of(RawColumn.FILE)
        : given("line")
            .or(() -> first(LayoutGuess::namesLines))
            .or(() -> Optional.of(RawColumn.FILE).filter(file -> !LayoutGuess.areParts(table)));
  }

  private EventLossTable read() {

    List<List<@Nullable Object>> rows =
        reader.firstRows(
            new Projection(names, List.copyOf(amounts.values()), List.of(), null), MAX_ROWS + 1);
    if (rows.isEmpty()) {
      throw table.hasNoRows();
    }
    if (rows.size() > MAX_ROWS) {
      throw table.refusal(
          "it has more than %s rows, the most for an event loss table. Group its lines."
              .formatted(Numbers.count(MAX_ROWS)));
    }
    Map<String, Map<String, List<@Nullable Object>>> byEvent = new HashMap<>();
    Set<String> seen = new HashSet<>();
    for (List<@Nullable Object> row : rows) {
      String event =
          IntStream.range(0, keys.size())
              .mapToObj(at -> name(row, at))
              .collect(Collectors.joining("/"));
      String name = line.isEmpty() ? column("mean") : name(row, keys.size());
      seen.add(name);
      if (byEvent.computeIfAbsent(event, first -> new HashMap<>()).put(name, row) != null) {
        throw refusal(
            row,
            "its event has another row for this line. Say what tells them apart, under events.line, events.event or events.where of a model file");
      }
    }
    List<String> lines =
        EventLines.choose(reader, settings.source(), EventLines.sorted(List.copyOf(seen)));
    Map<String, Integer> positions = new HashMap<>();
    lines.forEach(name -> positions.put(name, positions.size()));
    List<Event> events =
        EventLines.sorted(List.copyOf(byEvent.keySet())).stream()
            .map(name -> event(name, Objects.requireNonNull(byEvent.get(name)), positions))
            .toList();
    warn(events);
    warnOfSplitEvents(
        byEvent.values().stream().map(own -> own.values().iterator().next()).toList());
    return new EventLossTable(lines, labels.stream().map(RawColumn::name).toList(), events);
  }

  private Event event(
      String name, Map<String, List<@Nullable Object>> rows, Map<String, Integer> positions) {
    double rate =
        rows.values().stream().mapToDouble(row -> number(row, "rate")).max().orElseThrow();
    List<Loss> losses = new ArrayList<>();
    rows.forEach(
        (lineName, row) -> {
          if (number(row, "rate") < (1 - RATE_ROUNDING) * rate) {
            throw refusal(
                row,
                "its event has the rate "
                    + Numbers.show(rate)
                    + " in another row, and one event hits all its lines at once");
          }
          Loss loss =
              new Loss(
                  positions.getOrDefault(lineName, -1),
                  number(row, "mean"),
                  number(row, "sd_independent"),
                  number(row, "sd_correlated"),
                  number(row, "exposure"),
                  labels.stream()
                      .map(
                          label ->
                              RowChoice.label(Objects.toString(row.get(names.indexOf(label)), "")))
                      .toList());
          if (loss.sd() > 0 && loss.mean() > loss.exposure()) {
            throw refusal(row, "the mean loss must not exceed the exposure");
          }
          if (loss.line() >= 0 && loss.mean() > 0) {
            losses.add(loss);
          }
        });
    losses.sort(Comparator.comparingInt(Loss::line));
    return new Event(name, rate, List.copyOf(losses));
  }

  /**
   * A key such as a zone cuts one storm into several, which then strike in different years. Only a
   * model's code makes another event of the same id.
   *
   * @param rows one for each event
   */
  private void warnOfSplitEvents(List<List<@Nullable Object>> rows) {
    int[] own =
        IntStream.range(0, keys.size())
            .filter(
                at -> Labels.isEvent(keys.get(at).name()) || Labels.isModel(keys.get(at).name()))
            .toArray();
    if (own.length == 0 || own.length == keys.size()) {
      return;
    }
    long whole =
        rows.stream()
            .map(
                row ->
                    List.of(
                        IntStream.of(own).mapToObj(at -> name(row, at)).toList(),
                        number(row, "rate")))
            .distinct()
            .count();
    if (whole < rows.size()) {
      reader
          .log()
          .warn(
              "Some events share their id and their rate, but events.event has them drawn independently."
                  + " If they are parts of one event, that understates the tail: add up their rows.");
    }
  }

  private void warn(List<Event> events) {
    ReadLog log = reader.log();
    List<RawColumn> unused =
        table.columns().stream().filter(column -> !used().contains(column)).toList();
    Alternatives.warnOfMixed(reader, settings.source(), unused, "events.where");
    List<String> others =
        unused.stream()
            .filter(column -> column.kind() == Kind.NUMBER)
            .map(RawColumn::name)
            .filter(
                name ->
                    !Labels.isIdentifier(name)
                        && !Labels.isDescription(name)
                        && !RowChoice.choosesBy(settings.source(), name))
            .toList();
    if (!others.isEmpty()) {
      log.warn(
          "The loss is taken from %s, and these are not used: %s. A model file can name the columns under events."
              .formatted(Names.quote(column("mean")), Names.list(others)));
    }
    if (!hasSpread()) {
      log.warn(
          "The table has no standard deviations, so each event has its mean loss. That understates the tail.");
    }
    long capped =
        events.stream()
            .flatMap(event -> event.losses().stream())
            .filter(Loss::isAllOrNothing)
            .count();
    if (capped > 0) {
      log.warn(
          ("In %s of the rows, no beta law has so large a standard deviation. Such a loss is drawn as"
                  + " the whole exposure or nothing, which keeps its mean.")
              .formatted(Numbers.count(capped)));
    }
  }

  private String name(List<@Nullable Object> row, int at) {
    String name = RowChoice.label(Objects.toString(row.get(at), ""));
    if (name.isEmpty() || (at < keys.size() && Labels.isTotal(name))) {
      throw refusal(row, "each row needs a line and an event that is not a total");
    }
    return name;
  }

  /** An amount that the table has no column for is 0. */
  private double number(List<@Nullable Object> row, String key) {
    int at = row.size() - amounts.size();
    for (String next : amounts.keySet()) {
      if (next.equals(key)) {
        double number = row.get(at) instanceof Number cell ? cell.doubleValue() : Double.NaN;
        if (!(number >= 0 && Double.isFinite(number))) {
          throw refusal(row, column(key) + " must be a finite number of at least 0");
        }
        return number;
      }
      at++;
    }
    return 0;
  }

  private boolean hasSpread() {
    return amounts.containsKey("sd_independent") || amounts.containsKey("sd_correlated");
  }

  private String column(String key) {
    return Objects.requireNonNull(amounts.get(key)).name();
  }

  /** The columns of a row, in order. */
  private List<RawColumn> used() {
    return Stream.concat(names.stream(), amounts.values().stream()).toList();
  }

  private Optional<RawColumn> amount(String key) {
    return given(key)
        .or(
            () ->
                HEADINGS.getOrDefault(key, List.of()).stream()
                    .flatMap(
                        heading -> first(name -> Labels.joined(name).matches(heading)).stream())
                    .findFirst());
  }

  private Optional<RawColumn> given(String key) {
    return Optional.ofNullable(settings.columns().get(key))
        .map(name -> table.require(name, "events." + key));
  }

  private Optional<RawColumn> first(Predicate<String> named) {
    return table.columns().stream().filter(column -> named.test(column.name())).findFirst();
  }

  private InputException lacks(String key) {
    return table.refusal(
        ("an event loss table needs a column for the %s, and none of %s is named like one. Name it in"
                + " a model file, as in events: {path: TABLE, %1$s: COLUMN}.")
            .formatted(key, Names.list(table.names())));
  }

  private InputException refusal(List<@Nullable Object> row, String rule) {
    return table.refusal(
        "the row with %s cannot be used: %s."
            .formatted(
                EventLines.describe(used().stream().map(RawColumn::name).toList(), row), rule));
  }
}
