package io.tailbound.engine;

import static io.tailbound.layout.LayoutGuess.spelled;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.input.Numbers;
import io.tailbound.layout.EventLossReader;
import io.tailbound.layout.EventLossTable;
import io.tailbound.layout.LayoutGuess;
import io.tailbound.layout.LayoutGuess.Guess;
import io.tailbound.layout.TableReader;
import io.tailbound.problem.EventsSection;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a first problem file for a table. */
public final class Init {
  private static final int MOST_LINES_SHOWN = 40;

  /** The limit's alpha is the highest of these that leaves {@link #TAIL_ROWS} in the tail. */
  private static final double[] LEVELS = {0.995, 0.99, 0.95, 0.9};

  private static final int TAIL_ROWS = 20;

  private static final int MEAN_DIGITS = 6;
  private static final int DRAWN_YEARS = 100_000;

  private final StringBuilder text = new StringBuilder();

  private final Guess guess;

  private Init(Guess guess) {
    this.guess = guess;
  }

  /**
   * What init writes.
   *
   * @param problem a commented problem file that can be solved as it stands
   * @param terms a row for each line of the terms file; none unless one was asked for
   * @param warnings those of reading the table as the problem does
   */
  public record Draft(
      String problem, List<LineMean> terms, boolean losses, List<String> warnings) {}

  /** A line, and the mean of its values over the scenarios. */
  public record LineMean(String name, double mean) {}

  /**
   * Drafts a problem for a table.
   *
   * @param termsFile where the caller will save the terms; null to list the lines in the problem
   */
  public static Draft draft(
      Engine engine, String path, @Nullable String sheet, @Nullable String termsFile) {
    ScenarioSource bare = ScenarioSource.at(path).withSheet(sheet);
    Guess guess;
    String location;
    try (TableReader reader = engine.reading(bare, () -> engine.open(bare))) {

      // A problem file's paths are relative to wherever it is saved, so this one is absolute.
      location = Credentials.hide(reader.files().absolute(path));
      if (LayoutGuess.isEventLossTable(reader.table())) {
        EventLossTable events =
            engine.reading(bare, () -> EventLossReader.read(reader, EventsSection.at(bare)));
        return new Init(new Guess(bare, Map.of(), List.of()))
            .askForYears(events, reader, location, termsFile);
      }
      guess = engine.reading(bare, () -> LayoutGuess.of(reader, bare));
    }
    Init init = new Init(guess);
    try (Scenarios scenarios = Scenarios.open(engine, guess.source())) {
      return init.describe(scenarios, location, termsFile);
    } catch (InputException e) {
      if (!String.valueOf(e.getMessage()).contains("Set scenarios.ord.periods.")) {
        throw e;
      }
      init.askForPeriods(location);
      return new Draft(init.text.toString(), List.of(), true, List.of());
    }
  }

  private Draft describe(Scenarios scenarios, String location, @Nullable String termsFile) {
    // A column of totals is left for solve to refuse, once there is a problem file to mend.
    TablePreview preview = TablePreview.start(scenarios);
    boolean losses = scenarios.alwaysLosses() || preview.profile().looksLikeLosses();
    add("# A first problem for this table. Check each setting, then run: tailbound solve FILE");
    add("# " + found(scenarios));
    add("scenarios:");
    add("  path: " + spelled(location));
    String sheet = scenarios.source.sheet();
    if (sheet != null) {
      add("  sheet: " + spelled(sheet));
    }
    if (scenarios.alwaysLosses()) {
      add("  values: losses  # as in every Oasis table");
    } else if (losses) {
      add(
          "  values: losses  # since they are seldom or never negative; say results if they are profits");
    } else {
      add("  values: results  # profits are positive; say losses if losses are");
    }
    layout(scenarios);
    add("\nbounds: {min: 0, max: 1}  # for the exposure of every line\n");
    // The means take a pass, which is made unasked only where the preview has read as much.
    boolean small = preview.rows() == preview.totals().length;
    List<LineMean> means =
        termsFile != null || small ? means(scenarios, termsFile != null) : List.of();
    lines(
        scenarios.table().lines(),
        means,
        losses,
        termsFile == null ? null : scenarios.reader.files().absolute(termsFile));
    limit(preview, losses);
    return new Draft(
        text.toString(),
        termsFile == null ? List.of() : means,
        losses,
        scenarios.provenance().warnings());
  }

  private static String found(Scenarios scenarios) {
    LongLayout layout = scenarios.source.longLayout();
    int count = scenarios.table().lines().size();
    String lines = count == 1 ? "1 line" : count + " lines";
    if (layout == null) {
      return scenarios.wide.layout().equals("ord")
          ? "Found an Oasis sample period loss table of " + lines + "."
          : "Found " + lines + ", and took each row for a scenario.";
    }
    String each = layout.line() == null ? "a column for each" : "named in a column";
    return "Found %s, %s, and rows that add up to scenarios."
        .formatted(lines, LongLayout.FILE.equals(layout.line()) ? "a file for each" : each);
  }

  /**
   * A terms file vouches for its lines, so a column of totals must be found before it is written.
   */
  private static List<LineMean> means(Scenarios scenarios, boolean checked) {
    List<String> lines = scenarios.table().lines();
    MeanScan scan = new MeanScan(lines.size());
    double[] means =
        scan.means(checked ? scenarios.table().run(scan) : scenarios.wide.runner().run(scan));
    return named(lines, means);
  }

  /** Drafts the problem for the years that simulate will draw from an event loss table. */
  private Draft askForYears(
      EventLossTable table, TableReader reader, String location, @Nullable String termsFile) {
    double[] sums = new double[table.lines().size()];
    table
        .events()
        .forEach(
            event ->
                event.losses().forEach(loss -> sums[loss.line()] += event.rate() * loss.mean()));
    List<LineMean> means = named(table.lines(), sums);
    String years = spelled(Credentials.hide(reader.files().absolute("years")));
    String sheet = guess.source().sheet();
    String model =
        sheet == null
            ? location
            : "{events: {path: %s, sheet: %s}}".formatted(spelled(location), spelled(sheet));
    add(
        "# Found an event loss table of %s events. They have rates, and are not scenarios."
            .formatted(Numbers.count(table.events().size())));
    add("# This problem is for years that are drawn from it. Before you solve it, run:");
    add(
        "#   tailbound simulate %s --rows %s --out %s"
            .formatted(spelled(model), DRAWN_YEARS, years));
    add("scenarios:");
    add("  path: " + years);
    add("  values: losses");
    add("  long: " + EventLossTable.longSection(DRAWN_YEARS) + "  # count is simulate's --rows");
    add("\nbounds: {min: 0, max: 1}  # for the exposure of every line\n");
    lines(
        table.lines(), means, true, termsFile == null ? null : reader.files().absolute(termsFile));
    add("\n# How much capital is there? Give it as max. Until then, the CVaR is only measured.");
    add("limits:");
    add("  - {name: capital, alpha: 0.995}");
    return new Draft(
        text.toString(), termsFile == null ? List.of() : means, true, reader.log().warnings());
  }

  private static List<LineMean> named(List<String> lines, double[] means) {
    return IntStream.range(0, means.length)
        .mapToObj(i -> new LineMean(lines.get(i), means[i]))
        .toList();
  }

  private void askForPeriods(String location) {
    add("# A first problem for this Oasis table. Its files do not tell how many periods were run.");
    add("scenarios:");
    add("  path: " + spelled(location));
    add("  ord: {periods: FILL_IN}");
    add("\nbounds: {min: 0, max: 1}  # for the exposure of every line\n");
    add("limits:");
    add("  - {name: capital, alpha: 0.995, max: FILL_IN}");
  }

  private void layout(Scenarios scenarios) {
    String weight = scenarios.source.weight();
    if (weight != null) {
      add("  weight: " + spelled(weight) + "  # the scenarios' weights, scaled to sum to 1");
    }
    if (!guess.alternatives().isEmpty()) {
      add("  where:  # these columns tell alternatives apart, which must not be added up");
      scenarios
          .source
          .where()
          .forEach(
              (column, chosen) ->
                  add(
                      "    %s: %s  # assumed. Which of %s is meant?"
                          .formatted(
                              spelled(column),
                              spelled(chosen.get(0)),
                              spelled(guess.alternatives().getOrDefault(column, chosen)))));
    }
    LongLayout layout = scenarios.source.longLayout();
    if (layout != null) {
      longSection(layout);
    } else if (scenarios.wide.layout().equals("ord")) {
      add("  # ord: {periods: 1000, samples: 10}  # where the run's own files do not tell");
    }
    List<String> leftOut = scenarios.provenance().leftOut();
    if (!leftOut.isEmpty()) {
      add("  exclude: " + spelled(leftOut) + "  # not lines");
    }
  }

  private void longSection(LongLayout layout) {
    add("  long:  # rows with the same scenario and line add up");
    LayoutGuess.spelled(layout).forEach(key -> add("    " + key));
    if (!guess.otherValues().isEmpty()) {
      add(
          "    # That value is assumed. Is the loss that you bear one of %s?"
              .formatted(spelled(guess.otherValues())));
    }
    if (layout.value().size() > 1) {
      add(
          "    # The loss is taken net of reinstatements, whose amounts are assumed to be positive.");
    }
    add(
        layout.count() == null
            ? "    # count: 100000  # How many were simulated? Until it is set, loss-free ones are missed, and means are too high."
            : "    count: %s  # %s"
                .formatted(
                    layout.count(),
                    guess.source().weight() == null
                        ? "as simulate drew them"
                        : "assumed, since each weighs 1/" + layout.count()));
  }

  private void lines(
      List<String> lines, List<LineMean> means, boolean losses, @Nullable String termsFile) {
    add(
        losses
            ? "# Give each line its premium per unit of exposure. With none, it is best to write nothing."
            : "# Settings for single lines: min, max, premium and current.");
    if (termsFile != null) {
      add("lines: " + spelled(Credentials.hide(termsFile)));
      return;
    }
    if (lines.size() > MOST_LINES_SHOWN) {
      add(
          "# The table has "
              + lines.size()
              + " lines, so keep them in a file, which init --terms starts:");
      add("# lines: terms.csv");
      return;
    }
    add("# lines:");
    for (int i = 0; i < lines.size(); i++) {
      String mean =
          means.isEmpty()
              ? ""
              : "  # mean %s %s"
                  .formatted(losses ? "loss" : "result", rounded(means.get(i).mean(), MEAN_DIGITS));
      add(
          "#   "
              + spelled(lines.get(i))
              + (losses ? ": {premium: 0}" : ": {min: 0, max: 1}")
              + mean);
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
    String max = rounded(half > 0 ? half : 1, 2);
    add("\n# The CVaR of the loss at level alpha stays under max. Put in your own figure:");
    add("# this one is roughly half of what all the lines in full would need.");
    add("limits:");
    add("  - {name: capital, alpha: %s, max: %s}".formatted(alpha, max));
  }

  private static String rounded(double amount, int digits) {
    return new BigDecimal(Double.isFinite(amount) ? amount : 1, new MathContext(digits))
        .toPlainString();
  }

  private void add(String line) {
    text.append(line).append('\n');
  }
}
