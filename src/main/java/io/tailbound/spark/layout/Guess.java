package io.tailbound.spark.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.spark.source.Labels;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawColumn.Kind;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Selection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** Guesses a table's settings from its columns, for a problem file that the user will review. */
public final class Guess {
  private static final Pattern YEAR =
      Pattern.compile("(.*[ _]|sim|loss)?(year|yr|period|jahr)([ _]?(id|no|number))?");
  private static final Pattern LINE =
      Pattern.compile(
          "(contract|treaty|line|lob|line.of.business|layer|program(me)?|deal|policy|account|asset"
              + "|segment|portfolio|ticker|instrument)([ _]?(id|name|no|number|code|ref))?");
  private static final Pattern VALUE = Pattern.compile("loss(es)?|value|amount|result|return|pnl");
  private static final int SAMPLED_ROWS = 1000;

  private Guess() {}

  /** The weight column, and the columns of a long table, where it has them. */
  public static ScenarioSource source(RawTable table, String path) {
    if (OrdTable.recognises(table) || table.columns().stream().anyMatch(Prepared::isLine)) {
      return ScenarioSource.at(path);
    }
    String weight =
        columns(table, c -> c.kind() == Kind.NUMBER && Labels.isWeight(c.name()))
            .map(RawColumn::name)
            .findFirst()
            .orElse(null);
    LongLayout layout = longLayout(table).orElse(null);
    return new ScenarioSource(
        path, null, weight, List.of(), List.of(), List.of(), null, null, layout, null, null, null);
  }

  private static Optional<LongLayout> longLayout(RawTable table) {
    List<RawColumn> keys =
        columns(table, c -> named(c, YEAR) || Labels.isSample(c.name())).toList();
    Optional<RawColumn> namedLine = columns(table, c -> named(c, LINE)).findFirst();
    Optional<RawColumn> line =
        namedLine.or(
            () ->
                columns(table, c -> !Labels.isIdentifier(c.name()))
                    .filter(c -> c.kind() == Kind.TEXT || c.kind() == Kind.PARTITION)
                    .findFirst());
    List<RawColumn> amounts =
        columns(table, c -> c.kind() == Kind.NUMBER && !line.equals(Optional.of(c)))
            .filter(c -> !Labels.isIdentifier(c.name()) && !Labels.isWeight(c.name()))
            .toList();
    Optional<RawColumn> value =
        amounts.size() == 1
            ? Optional.of(amounts.get(0))
            : amounts.stream().filter(c -> named(c, VALUE)).findFirst();
    if (keys.isEmpty() || line.isEmpty() || value.isEmpty()) {
      return Optional.empty();
    }
    boolean plainly = namedLine.isPresent() && named(value.get(), VALUE);
    if (!plainly && !repeat(table, keys)) {
      return Optional.empty();
    }
    List<String> scenario = keys.stream().map(RawColumn::name).toList();
    return Optional.of(new LongLayout(scenario, line.get().name(), value.get().name(), null));
  }

  /** Whether some scenario has several rows. */
  private static boolean repeat(RawTable table, List<RawColumn> keys) {
    List<Row> rows =
        table.select(new Selection(keys, List.of(), List.of(), null)).takeAsList(SAMPLED_ROWS);
    return Set.copyOf(rows).size() < rows.size();
  }

  private static Stream<RawColumn> columns(RawTable table, Predicate<RawColumn> wanted) {
    return table.columns().stream().filter(wanted);
  }

  private static boolean named(RawColumn column, Pattern name) {
    return name.matcher(Names.key(column.name())).matches();
  }
}
