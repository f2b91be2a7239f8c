package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.source.Labels;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses a table's settings from its columns, for a problem file that the user will review. */
public final class LayoutGuess {
  private static final Pattern YEAR =
      Pattern.compile("(.*[ _]|sim|loss)?(year|yr|period|jahr)([ _]?(id|no|number))?");
  private static final Pattern LINE =
      Pattern.compile(
          "(contract|treaty|line|lob|line.of.business|layer|program(me)?|deal|policy|account|asset"
              + "|segment|portfolio|ticker|instrument)([ _]?(id|name|no|number|code|ref))?");
  private static final Pattern VALUE = Pattern.compile("loss(es)?|value|amount|result|return|pnl");

  /** The rows in which a repeated scenario is looked for. */
  private static final int SAMPLED_ROWS = 1000;

  private LayoutGuess() {}

  /** The weight column, and the columns of a long table, where it has them. */
  public static ScenarioSource source(TableReader reader, String path) {
    RawTable table = reader.table();
    if (OasisLayout.recognises(table) || table.columns().stream().anyMatch(Prepared::isLine)) {
      return ScenarioSource.at(path);
    }
    String weight =
        columns(table, c -> c.kind() == Kind.NUMBER && Labels.isWeight(c.name()))
            .map(RawColumn::name)
            .findFirst()
            .orElse(null);
    LongLayout layout = longLayout(reader).orElse(null);
    return new ScenarioSource(
        path, null, weight, List.of(), List.of(), List.of(), null, null, layout, null, null, null);
  }

  private static Optional<LongLayout> longLayout(TableReader reader) {
    RawTable table = reader.table();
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
    if (!plainly && !repeat(reader, keys)) {
      return Optional.empty();
    }
    List<String> scenario = keys.stream().map(RawColumn::name).toList();
    return Optional.of(new LongLayout(scenario, line.get().name(), value.get().name(), null));
  }

  /** Whether some scenario has several rows. */
  private static boolean repeat(TableReader reader, List<RawColumn> keys) {
    List<?> rows = reader.firstRows(new Projection(keys, List.of(), List.of(), null), SAMPLED_ROWS);
    return Set.copyOf(rows).size() < rows.size();
  }

  private static Stream<RawColumn> columns(RawTable table, Predicate<RawColumn> wanted) {
    return table.columns().stream().filter(wanted);
  }

  private static boolean named(RawColumn column, Pattern name) {
    return name.matcher(Names.key(column.name())).matches();
  }
}
