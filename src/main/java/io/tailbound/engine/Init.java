package io.tailbound.engine;

import com.google.gson.JsonPrimitive;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.layout.LayoutGuess;
import io.tailbound.layout.TableReader;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a first problem file for a table. */
public final class Init {
  private static final int MOST_LINES_SHOWN = 40;

  /** The limit's alpha is the highest of these that leaves {@link #TAIL_ROWS} in the tail. */
  private static final double[] LEVELS = {0.995, 0.99, 0.95, 0.9};

  private static final int TAIL_ROWS = 20;

  private final StringBuilder text = new StringBuilder();

  private Init() {}

  /** A commented problem file that can be solved as it stands. */
  public static String problemFile(Engine engine, String path) {
    ScenarioSource bare = ScenarioSource.at(path);
    ScenarioSource source;
    String location;
    try (TableReader reader = engine.reading(bare, () -> engine.open(bare))) {
      source = engine.reading(bare, () -> LayoutGuess.source(reader, path));
      // A problem file's paths are relative to wherever it is saved, so this one is absolute.
      location = Credentials.hide(reader.files().absolute(path));
    }
    try (Scenarios scenarios = Scenarios.open(engine, source)) {
      return new Init().describe(scenarios, location);
    } catch (InputException e) {
      if (String.valueOf(e.getMessage()).contains("Set scenarios.ord.periods.")) {
        return new Init().askForPeriods(location);
      }
      throw e;
    }
  }

  private String describe(Scenarios scenarios, String location) {
    // A column of totals is left for solve to refuse, once there is a problem file to mend.
    TablePreview preview = TablePreview.start(scenarios);
    boolean losses = scenarios.alwaysLosses() || !preview.anyNegative();
    add("# A first problem for this table. Check each setting, then run: tailbound solve FILE");
    add("scenarios:");
    add("  path: " + quoted(location));
    if (scenarios.alwaysLosses()) {
      add("  values: losses  # as in every Oasis table");
    } else if (losses) {
      add("  values: losses  # since no value seen is negative; say results if they are profits");
    } else {
      add("  values: results  # profits are positive; say losses if losses are");
    }
    layout(scenarios);
    add("\nbounds: {min: 0, max: 1}  # for the exposure of every line\n");
    lines(scenarios.table().lines(), losses);
    limit(preview, losses);
    return text.toString();
  }

  private String askForPeriods(String location) {
    add("# A first problem for this Oasis table. Its files do not tell how many periods were run.");
    add("scenarios:");
    add("  path: " + quoted(location));
    add("  ord: {periods: FILL_IN}");
    add("\nbounds: {min: 0, max: 1}  # for the exposure of every line\n");
    add("limits:");
    add("  - {name: capital, alpha: 0.995, max: FILL_IN}");
    return text.toString();
  }

  private void layout(Scenarios scenarios) {
    String weight = scenarios.source.weight();
    if (weight != null) {
      add("  weight: " + quoted(weight) + "  # the scenarios' weights, scaled to sum to 1");
    }
    LongLayout layout = scenarios.source.longLayout();
    if (layout != null) {
      add("  long:  # rows with the same scenario and line add up");
      add("    scenario: " + quoted(layout.scenario()));
      add("    line: " + quoted(layout.line()));
      add("    value: " + quoted(layout.value()));
      add("    # count: 100000  # set this to the number simulated, or loss-free ones are missed");
    } else if (scenarios.wide.layout().equals("ord")) {
      add("  # ord: {periods: 1000, samples: 10}  # where the run's own files do not tell");
    }
    List<String> leftOut = scenarios.provenance().leftOut();
    if (!leftOut.isEmpty()) {
      add("  exclude: " + quoted(leftOut) + "  # not lines");
    }
  }

  private void lines(List<String> lines, boolean losses) {
    add(
        losses
            ? "# Give each line its premium per unit of exposure. With none, it is best to write nothing."
            : "# Settings for single lines: min, max, premium and current.");
    if (lines.size() > MOST_LINES_SHOWN) {
      add("# The table has " + lines.size() + " lines, so keep them in a CSV with a name column:");
      add("# lines: terms.csv");
      return;
    }
    add("# lines:");
    for (String line : lines) {
      add("#   " + quoted(line) + (losses ? ": {premium: 0}" : ": {min: 0, max: 1}"));
    }
  }

  private void limit(TablePreview preview, boolean losses) {
    double[] worstFirst =
        Arrays.stream(preview.totals()).map(total -> losses ? -total : total).sorted().toArray();
    double alpha =
        Arrays.stream(LEVELS)
            .filter(level -> (1 - level) * preview.rows() >= TAIL_ROWS)
            .findFirst()
            .orElse(LEVELS[LEVELS.length - 1]);
    int tail = (int) Math.max(1, Math.round((1 - alpha) * worstFirst.length));
    double half = -Arrays.stream(worstFirst, 0, tail).average().orElse(0) / 2;
    BigDecimal max =
        new BigDecimal(half > 0 && Double.isFinite(half) ? half : 1, new MathContext(2));
    add("\n# The CVaR of the loss at level alpha stays under max. Put in your own figure:");
    add("# this one is roughly half of what all the lines in full would need.");
    add("limits:");
    add("  - {name: capital, alpha: %s, max: %s}".formatted(alpha, max.toPlainString()));
  }

  private void add(String line) {
    text.append(line).append('\n');
  }

  /** A JSON string is also a YAML one, and holds no line break that could end a comment. */
  private static String quoted(String name) {
    return new JsonPrimitive(name).toString();
  }

  private static String quoted(List<String> names) {
    return names.stream().map(Init::quoted).collect(Collectors.joining(", ", "[", "]"));
  }
}
