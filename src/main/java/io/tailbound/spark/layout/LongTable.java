package io.tailbound.spark.layout;

import static io.tailbound.spark.layout.Reshape.CLASH;
import static io.tailbound.spark.layout.Reshape.LINE;
import static io.tailbound.spark.layout.Reshape.LINES;
import static io.tailbound.spark.layout.Reshape.VALUE;
import static io.tailbound.spark.layout.Reshape.WEIGHT;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.lower;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.replace;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.spark.WideTable;
import io.tailbound.spark.source.Labels;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import io.tailbound.spark.source.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;

/** A table with one row per scenario, line and event, in which loss-free scenarios are absent. */
final class LongTable {
  /** Among the events: the column that labels a row as a total, or null. */
  private static final String SUMMARY = "summary";

  private final RawTable table;
  private final ScenarioSource source;
  private final LongLayout layout;
  private final Reading reading;
  private final List<RawColumn> keys;
  private final RawColumn line;
  private final RawColumn value;
  private final Optional<RawColumn> weight;

  LongTable(RawTable table, ScenarioSource source, LongLayout layout, Reading reading) {
    this.table = table;
    this.source = source;
    this.layout = layout;
    this.reading = reading;
    keys =
        layout.scenario().stream().map(k -> table.require(k, "scenarios.long.scenario")).toList();
    line = table.require(layout.line(), "scenarios.long.line");
    value = table.require(layout.value(), "scenarios.long.value");
    weight = Optional.ofNullable(source.weight()).map(w -> table.require(w, "scenarios.weight"));
  }

  Shaped read() {
    Dataset<Row> events = events();
    List<Row> survey = survey(events);
    List<String> seen =
        survey.stream().filter(row -> !row.isNullAt(0)).map(row -> row.getString(0)).toList();
    requireIdentified(events, survey);
    List<String> lines = EventLines.choose(table, source, EventLines.sorted(seen), reading);
    requireValues(events, survey, Set.copyOf(lines));
    requireNoTotals(events, survey, Set.copyOf(lines));
    warnOfUnusedColumns();

    long rows = survey.stream().mapToLong(row -> row.getLong(1)).sum();
    Dataset<Row> sums = reading.keep(Reshape.sum(events.drop(SUMMARY), keys.size(), lines, rows));
    long absent = absentScenarios(sums);
    Dataset<Row> data = weight.isPresent() ? sums.select(LINES, WEIGHT) : sums.select(LINES);
    if (absent > 0) {
      data = data.union(zeros(absent));
    }
    String weightName = weight.map(RawColumn::name).orElse("");
    return new Shaped(new WideTable(data, lines, weightName, false, table.name()), "long", false);
  }

  /** The columns in use: the keys, the line, the value and any weight. */
  private List<RawColumn> used() {
    return Stream.of(keys.stream(), Stream.of(line, value), weight.stream())
        .flatMap(columns -> columns)
        .toList();
  }

  /** The rows in the shape that {@link Reshape#sum} takes, and then {@link #SUMMARY}. */
  private Dataset<Row> events() {
    List<RawColumn> used = used();
    if (Set.copyOf(used).size() < used.size()) {
      throw table.refusal(
          "scenarios.long and scenarios.weight name one column twice. Give each its own column.");
    }
    int labels = keys.size() + 1;
    List<RawColumn> notes = notes();
    List<String> names = new ArrayList<>();
    notes.forEach(note -> names.add(SUMMARY + names.size()));
    names.addAll(names());
    Selection selection =
        new Selection(
            Stream.concat(notes.stream(), used.stream().limit(labels)).toList(),
            used.subList(labels, used.size()),
            List.of(),
            source.filter());
    Dataset<Row> stored = table.select(selection).toDF(names.toArray(String[]::new));
    List<Column> columns = new ArrayList<>();
    columns.add(lineName(stored.schema().apply(LINE).dataType()).as(LINE));
    columns.add(col(VALUE).cast("double").as(VALUE));
    columns.add((weight.isPresent() ? col(WEIGHT) : lit(null)).cast("double").as(WEIGHT));
    for (int index = 0; index < keys.size(); index++) {
      String key = Reshape.key(index);
      columns.add(isText(stored, key) ? keyText(col(key)).as(key) : col(key));
    }
    Column summary = lit(null).cast("string");
    for (int index = 0; index < notes.size(); index++) {
      Column note = trim(col(SUMMARY + index));
      summary = when(marksSummary(note), notes.get(index).name()).otherwise(summary);
    }
    columns.add(summary.as(SUMMARY));
    return stored.select(columns.toArray(Column[]::new));
  }

  /** The other columns of text, which may label a row as a total. The CSV parser checks its own. */
  private List<RawColumn> notes() {
    return table.columns().stream()
        .filter(column -> column.kind() == RawColumn.Kind.TEXT && !used().contains(column))
        .filter(column -> !table.format().equals("csv"))
        .toList();
  }

  /** What {@link #used} columns are called among the events. */
  private List<String> names() {
    List<String> names = new ArrayList<>();
    keys.forEach(key -> names.add(Reshape.key(names.size())));
    names.addAll(weight.isPresent() ? List.of(LINE, VALUE, WEIGHT) : List.of(LINE, VALUE));
    return names;
  }

  /** A contract number that was stored as a double is still called 17, not 17.0. */
  private static Column lineName(DataType type) {
    Column name = col(LINE);
    if (type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType)) {
      Column whole = name.mod(1).equalTo(0).and(name.between(-1e18, 1e18));
      return when(whole, name.cast("long").cast("string"))
          .when(not(name.isNaN()), name.cast("string"));
    }
    return text(name.cast("string"));
  }

  /** Text without padding or no-break spaces, and null if that leaves none. */
  private static Column text(Column column) {
    Column trimmed = trim(replace(column, lit("\u00a0"), lit(" ")));
    return when(trimmed.notEqual(""), trimmed);
  }

  /** Tools write one year as 7, 007 or 7.0. Taken for two, its losses would not add up. */
  private static Column keyText(Column column) {
    Column text = text(column);
    Column odd = text.startsWith("0").or(text.contains(".")).or(text.contains(","));
    return when(odd, regexp_replace(text, "^0*(\\d+)(?:[.,]00?)?$", "$1")).otherwise(text);
  }

  private static Column marksSummary(Column text) {
    return lower(text).isin(Labels.SUMMARIES.toArray());
  }

  private static boolean isText(Dataset<Row> data, String column) {
    return data.schema().apply(column).dataType() instanceof StringType;
  }

  /** For each line: its name, its rows, and those with a faulty key, bad value or total's label. */
  private List<Row> survey(Dataset<Row> events) {
    reading.countScan();
    List<Row> survey =
        events
            .groupBy(LINE)
            .agg(
                count(lit(1)),
                count(when(Events.breaks(identified(events)), 1)),
                count(when(Events.breaks(Events.finite(VALUE)), 1)),
                count(SUMMARY))
            .takeAsList(EventLines.MAX_SEEN + 1);
    if (survey.isEmpty()) {
      throw Layouts.empty(table);
    }
    if (survey.size() > EventLines.MAX_SEEN) {
      LineChoice.requireWithinLimit(table, survey.size());
    }
    return survey;
  }

  /** Whether a row says which scenario and line it belongs to, and what the scenario weighs. */
  private Column identified(Dataset<Row> events) {
    Column valid = col(LINE).isNotNull();
    for (int index = 0; index < keys.size(); index++) {
      String key = Reshape.key(index);
      valid = valid.and(col(key).isNotNull());
      DataType type = events.schema().apply(key).dataType();
      if (type instanceof StringType) {
        valid = valid.and(not(marksSummary(col(key))));
      } else if (type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType)) {
        valid = valid.and(Events.finite(key));
      }
    }
    return weight.isPresent() ? valid.and(Events.finite(WEIGHT)).and(col(WEIGHT).geq(0)) : valid;
  }

  private void requireIdentified(Dataset<Row> events, List<Row> survey) {
    if (survey.stream().anyMatch(counts -> counts.getLong(2) > 0)) {
      throw refusal(
          events.filter(Events.breaks(identified(events))),
          "each row needs a line and a scenario that is not a total"
              + (weight.isPresent() ? ", and a weight of at least 0" : ""));
    }
  }

  private void requireValues(Dataset<Row> events, List<Row> survey, Set<String> lines) {
    for (Row counts : survey) {
      if (counts.getLong(3) > 0 && lines.contains(counts.getString(0))) {
        Column ofLine = col(LINE).equalTo(counts.getString(0));
        throw refusal(
            events.filter(ofLine.and(Events.breaks(Events.finite(VALUE)))),
            value.name() + " must be a finite number");
      }
    }
  }

  /** A label that all of a line's rows carry singles none of them out. */
  private void requireNoTotals(Dataset<Row> events, List<Row> survey, Set<String> lines) {
    for (Row counts : survey) {
      long totals = counts.getLong(4);
      if (totals > 0 && totals < counts.getLong(1) && lines.contains(counts.getString(0))) {
        Dataset<Row> faulty =
            events.filter(col(LINE).equalTo(counts.getString(0)).and(col(SUMMARY).isNotNull()));
        String column = faulty.select(SUMMARY).first().getString(0);
        throw refusal(faulty, "its " + Names.quote(column) + " marks it as a total of other rows");
      }
    }
  }

  private InputException refusal(Dataset<Row> faulty, String rule) {
    Column[] shown = names().stream().map(name -> col(name)).toArray(Column[]::new);
    return Events.refusal(table, faulty.select(shown), used(), rule);
  }

  /** Rows that differ only in such a column are added up, which is seldom what was meant. */
  private void warnOfUnusedColumns() {
    for (RawColumn column : table.columns()) {
      if (used().contains(column) || Labels.mentions(source.filter(), column.name())) {
        continue;
      }
      if (Labels.isWeight(column.name())) {
        reading.warn(
            "Column '%s' is not used. If it weighs the scenarios, set scenarios.weight."
                .formatted(column.name()));
      } else if (Labels.isSample(column.name())
          || Labels.isBasis(column.name())
          || column.kind() == RawColumn.Kind.PARTITION) {
        reading.warn(
            ("Rows that differ only in '%s' are added up. If they are different scenarios, add it"
                    + " to scenarios.long.scenario; if alternatives, choose with scenarios.filter.")
                .formatted(column.name()));
      }
    }
  }

  private long absentScenarios(Dataset<Row> sums) {
    Row totals = sums.agg(count(lit(1)), min(CLASH)).first();
    long seen = totals.getLong(0);
    if (!totals.isNullAt(1)) {
      throw table.refusal(
          "the rows of scenario %s differ in '%s'. A scenario has one weight, on each of its rows."
              .formatted(totals.getString(1), source.weight()));
    }
    Long count = layout.count();
    if (count == null) {
      reading.warn(
          ("scenarios.long.count is not set, so the %s scenarios seen are taken to be all there"
                  + " are. If loss-free scenarios have no rows, set it to the number simulated.")
              .formatted(seen));
      return 0;
    }
    if (seen > count) {
      throw table.refusal(
          ("it holds %s scenarios, but scenarios.long.count is %s. Set count to the number"
                  + " simulated, and check scenarios.long.scenario.")
              .formatted(seen, count));
    }
    if (seen < count && weight.isPresent()) {
      throw table.refusal(
          ("%s of the %s scenarios have no row, so their '%s' is unknown. Give each a row with its"
                  + " weight and a value of 0.")
              .formatted(count - seen, count, source.weight()));
    }
    return count - seen;
  }

  private Dataset<Row> zeros(long scenarios) {
    return reading
        .spark()
        .range(0, scenarios, 1, Reshape.partitions(scenarios))
        .select(struct(lit(new int[0]).as("indices"), lit(new double[0]).as("values")).as(LINES));
  }
}
