package io.tailbound.problem;

import io.tailbound.input.DocumentBuilder;
import io.tailbound.input.LocalFiles;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Problem} in code, with the words of the problem file.
 *
 * <pre>{@code
 * Problem.builder()
 *     .bounds(b -> b.max(1))
 *     .limit("capital", l -> l.alpha(0.995).max(12e6))
 *     .build();
 * }</pre>
 *
 * <p>Each method only records one of the file's keys, and {@link #build} hands the keys to the
 * file's reader. So the defaults, checks and messages are the file's, and a key that is given twice
 * is refused. A new key of the file needs one method here, and no check.
 *
 * <p>An infinite {@code min} or {@code max} stands for the file's {@code none}. A method that ends
 * in {@code Where} selects the rows of the terms file that have one of the values in the column.
 * Call it again to add a condition.
 */
public final class ProblemBuilder {
  private final DocumentBuilder keys = new DocumentBuilder("the problem");

  ProblemBuilder() {}

  /** Says where the table is, and how it is laid out. */
  public ProblemBuilder scenarios(Consumer<ScenariosBuilder> settings) {
    settings.accept(new ScenariosBuilder(keys.section("scenarios")));
    return this;
  }

  /** Bounds the exposure of every line that has no bound of its own. */
  public ProblemBuilder bounds(Consumer<BoundsBuilder> settings) {
    settings.accept(new BoundsBuilder(keys.section("bounds")));
    return this;
  }

  /** Gives the settings of one line. */
  public ProblemBuilder line(String name, Consumer<LineBuilder> settings) {
    settings.accept(new LineBuilder(keys.section("lines").section(name)));
    return this;
  }

  /** Reads the settings of the lines from a local CSV file, in place of {@link #line}. */
  public ProblemBuilder lines(String termsFile) {
    keys.set("lines", termsFile);
    return this;
  }

  /**
   * Names a terms file that has its own headings.
   *
   * @param sheet the sheet of a workbook; null for a CSV file, or a workbook with one table
   * @param columns the use of each heading, such as "Signed Line" to "current"
   */
  public ProblemBuilder lines(
      String termsFile, @Nullable String sheet, Map<String, String> columns) {
    DocumentBuilder lines = keys.section("lines");
    lines.set("path", termsFile);
    if (sheet != null) {
      lines.set("sheet", sheet);
    }
    columns.forEach(lines.section("columns")::set);
    return this;
  }

  /** Adds a limit on a CVaR or a VaR. A problem needs at least one. */
  public ProblemBuilder limit(String name, Consumer<LimitBuilder> settings) {
    DocumentBuilder entry = keys.append("limits");
    entry.set("name", name);
    settings.accept(new LimitBuilder(entry));
    return this;
  }

  /** Adds a constraint on a weighted sum of the exposures, or on a count of lines. */
  public ProblemBuilder constraint(String name, Consumer<ConstraintBuilder> settings) {
    DocumentBuilder entry = keys.append("constraints");
    entry.set("name", name);
    settings.accept(new ConstraintBuilder(entry));
    return this;
  }

  /** Caps or prices the change from the book in force. */
  public ProblemBuilder turnover(Consumer<TurnoverBuilder> settings) {
    settings.accept(new TurnoverBuilder(keys.section("turnover")));
    return this;
  }

  /** Says what to optimise. The default is the expected result. */
  public ProblemBuilder objective(Consumer<ObjectiveBuilder> settings) {
    settings.accept(new ObjectiveBuilder(keys.section("objective")));
    return this;
  }

  /** Says when the solver stops, and how it samples. */
  public ProblemBuilder solver(Consumer<SolverBuilder> settings) {
    settings.accept(new SolverBuilder(keys.section("solver")));
    return this;
  }

  /**
   * The problem as it stands. Relative paths are relative to the working directory.
   *
   * @throws io.tailbound.input.InputException if a problem file with these keys would be refused
   */
  public Problem build() {
    return Problem.of(keys.build(), new LocalFiles());
  }

  /** The keys under {@code bounds}. */
  public static final class BoundsBuilder {
    private final DocumentBuilder keys;

    private BoundsBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Sets the least exposure. The default is 0. */
    public BoundsBuilder min(double min) {
      keys.set("min", min);
      return this;
    }

    /** Sets the greatest exposure. By default there is none. */
    public BoundsBuilder max(double max) {
      keys.set("max", max);
      return this;
    }

    /** Allows only whole multiples of this step, and the exposure in force. */
    public BoundsBuilder step(double step) {
      keys.set("step", step);
      return this;
    }

    /** Sets the least size of an exposure that is neither 0 nor the one in force. */
    public BoundsBuilder minLine(double minLine) {
      keys.set("min_line", minLine);
      return this;
    }
  }

  /** The keys of one entry of {@code lines}. */
  public static final class LineBuilder {
    private final DocumentBuilder keys;

    private LineBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Sets the least exposure. */
    public LineBuilder min(double min) {
      keys.set("min", min);
      return this;
    }

    /** Sets the greatest exposure. */
    public LineBuilder max(double max) {
      keys.set("max", max);
      return this;
    }

    /** Sets the premium per unit of exposure, net of expenses. */
    public LineBuilder premium(double premium) {
      keys.set("premium", premium);
      return this;
    }

    /** Sets the exposure in force. */
    public LineBuilder current(double current) {
      keys.set("current", current);
      return this;
    }

    /** Allows only whole multiples of this step, and the exposure in force. */
    public LineBuilder step(double step) {
      keys.set("step", step);
      return this;
    }

    /** Sets the least size of an exposure that is neither 0 nor the one in force. */
    public LineBuilder minLine(double minLine) {
      keys.set("min_line", minLine);
      return this;
    }

    /** Frees the line from the step of the bounds: the file's {@code step: none}. */
    public LineBuilder noStep() {
      keys.set("step", "none");
      return this;
    }
  }

  /** The keys of one entry of {@code limits}. */
  public static final class LimitBuilder {
    private final DocumentBuilder keys;

    private LimitBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Sets the level. For 1 in 200 it is 0.995. */
    public LimitBuilder alpha(double alpha) {
      keys.set("alpha", alpha);
      return this;
    }

    /** Caps the CVaR of the loss, or its VaR. Without a cap, it is only measured. */
    public LimitBuilder max(double max) {
      keys.set("max", max);
      return this;
    }

    /** Names the lines whose loss counts. The default is all of them. */
    public LimitBuilder lines(String... names) {
      keys.setList("lines", names);
      return this;
    }

    /** Selects the lines whose loss counts. */
    public LimitBuilder linesWhere(String column, String... values) {
      keys.section("lines").section("where").setList(column, values);
      return this;
    }

    /** Takes the mean loss off the loss (xTVaR). */
    public LimitBuilder aboveMean(boolean aboveMean) {
      keys.set("above_mean", aboveMean);
      return this;
    }

    /** Tightens the limit, so that the true CVaR is under the cap with this probability. */
    public LimitBuilder confidence(double confidence) {
      keys.set("confidence", confidence);
      return this;
    }

    /** Sets the level as 1 in so many scenarios, in place of {@link #alpha}. */
    public LimitBuilder returnPeriod(double returnPeriod) {
      keys.set("return_period", returnPeriod);
      return this;
    }

    /** Chooses the sum of a scenario's losses, which is the default, or its largest event. */
    public LimitBuilder basis(LossBasis basis) {
      keys.set("basis", basis);
      return this;
    }

    /** Chooses what max caps: the CVaR, which is the default, or the VaR. */
    public LimitBuilder measure(RiskMeasure measure) {
      keys.set("measure", measure);
      return this;
    }

    /** Counts only the rows of the scenario table that have one of these values in a column. */
    public LimitBuilder eventsWhere(String column, String... values) {
      keys.section("events").section("where").setList(column, values);
      return this;
    }
  }

  /** The keys of one entry of {@code constraints}. */
  public static final class ConstraintBuilder {
    private final DocumentBuilder keys;

    private ConstraintBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Sums the exposures of all lines. */
    public ConstraintBuilder sumAll() {
      keys.set("sum", "all");
      return this;
    }

    /** Sums the exposures of these lines. */
    public ConstraintBuilder sum(String... lines) {
      keys.setList("sum", lines);
      return this;
    }

    /** Adds a multiple of one line's exposure to the sum. Call it once for each line. */
    public ConstraintBuilder sum(String line, double coefficient) {
      keys.section("sum").set(line, coefficient);
      return this;
    }

    /** Sums the exposures of the selected lines. */
    public ConstraintBuilder sumWhere(String column, String... values) {
      keys.section("sum").section("where").setList(column, values);
      return this;
    }

    /** Sets the least value of the sum. */
    public ConstraintBuilder min(double min) {
      keys.set("min", min);
      return this;
    }

    /** Sets the greatest value of the sum or the count. */
    public ConstraintBuilder max(double max) {
      keys.set("max", max);
      return this;
    }

    /** Counts the lines whose exposure is not 0, in place of a sum. */
    public ConstraintBuilder countAll() {
      keys.set("count", "all");
      return this;
    }

    /** Counts those of these lines whose exposure is not 0. */
    public ConstraintBuilder count(String... lines) {
      keys.setList("count", lines);
      return this;
    }

    /** Adds a weight to the count if this line's exposure is not 0. */
    public ConstraintBuilder count(String line, double weight) {
      keys.section("count").set(line, weight);
      return this;
    }

    /** Counts those of the selected lines whose exposure is not 0. */
    public ConstraintBuilder countWhere(String column, String... values) {
      keys.section("count").section("where").setList(column, values);
      return this;
    }
  }

  /** The keys under {@code turnover}, which is the sum of |exposure - current|. */
  public static final class TurnoverBuilder {
    private final DocumentBuilder keys;

    private TurnoverBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Caps the turnover. */
    public TurnoverBuilder max(double max) {
      keys.set("max", max);
      return this;
    }

    /** Sets the cost of one unit of turnover. */
    public TurnoverBuilder cost(double cost) {
      keys.set("cost", cost);
      return this;
    }

    /** Caps the number of lines whose exposure differs from the one in force. */
    public TurnoverBuilder maxChanges(int maxChanges) {
      keys.set("max_changes", maxChanges);
      return this;
    }
  }

  /** The keys under {@code objective}. The first four methods each set its {@code kind}. */
  public static final class ObjectiveBuilder {
    private final DocumentBuilder keys;

    private ObjectiveBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Seeks the best expected result after costs. */
    public ObjectiveBuilder maxResult() {
      keys.set("kind", "max-result");
      return this;
    }

    /** Seeks the least capital plus costs. */
    public ObjectiveBuilder minCvar() {
      keys.set("kind", "min-cvar");
      return this;
    }

    /** Seeks the best return on capital. */
    public ObjectiveBuilder maxRorac() {
      keys.set("kind", "max-rorac");
      return this;
    }

    /** Seeks the best expected utility. Give one below, or with {@link Problem#withUtility}. */
    public ObjectiveBuilder maxUtility() {
      keys.set("kind", "max-utility");
      return this;
    }

    /** Names the limit whose CVaR is the capital. The default is the first. */
    public ObjectiveBuilder limit(String limit) {
      keys.set("limit", limit);
      return this;
    }

    /** Sets a floor on the expected result. */
    public ObjectiveBuilder minResult(double minResult) {
      keys.set("min_result", minResult);
      return this;
    }

    /** Adds a cost of {@code rate * max(capital, 0)}. */
    public ObjectiveBuilder costOfCapital(double rate) {
      keys.append("cost_of_capital").set("rate", rate);
      return this;
    }

    /** Adds a cost of {@code rate * max(capital - above, 0)^exponent}. */
    public ObjectiveBuilder costOfCapital(double rate, double above, double exponent) {
      DocumentBuilder cost = keys.append("cost_of_capital");
      cost.set("rate", rate);
      cost.set("above", above);
      cost.set("exponent", exponent);
      return this;
    }

    /** Sets U(y) = (1 - exp(-a y)) / a, for the risk aversion a. */
    public ObjectiveBuilder exponentialUtility(double riskAversion) {
      keys.section("utility").set("kind", "exponential");
      keys.section("utility").set("risk_aversion", riskAversion);
      return this;
    }

    /** Sets U(y) = W ((1 + y/W)^(1-a) - 1) / (1 - a), for the risk aversion a and wealth W. */
    public ObjectiveBuilder powerUtility(double riskAversion, double wealth) {
      keys.section("utility").set("kind", "power");
      keys.section("utility").set("risk_aversion", riskAversion);
      keys.section("utility").set("wealth", wealth);
      return this;
    }

    /** Sets U(y) = W log(1 + y/W), for the wealth W. */
    public ObjectiveBuilder logarithmicUtility(double wealth) {
      keys.section("utility").set("kind", "logarithmic");
      keys.section("utility").set("wealth", wealth);
      return this;
    }
  }

  /** The keys under {@code solver}. */
  public static final class SolverBuilder {
    private final DocumentBuilder keys;

    private SolverBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Sets the relative gap between objective and lower bound that counts as proof. */
    public SolverBuilder tolerance(double tolerance) {
      keys.set("tolerance", tolerance);
      return this;
    }

    /** Stops the solver after this many passes over the table. */
    public SolverBuilder maxScans(int maxScans) {
      keys.set("max_scans", maxScans);
      return this;
    }

    /** Stops the solver after this long. */
    public SolverBuilder timeLimit(Duration timeLimit) {
      keys.set("time_limit", timeLimit.getSeconds() + timeLimit.getNano() / 1e9);
      return this;
    }

    /** Seeds the solver's samples. */
    public SolverBuilder seed(long seed) {
      keys.set("seed", seed);
      return this;
    }

    /** Sets the rows that a scan first keeps per limit. With 0, the solver chooses. */
    public SolverBuilder sampleRows(int sampleRows) {
      keys.set("sample_rows", sampleRows);
      return this;
    }

    /** Sets the gap that counts as proof with whole numbers or a VaR limit. */
    public SolverBuilder mipGap(double mipGap) {
      keys.set("mip_gap", mipGap);
      return this;
    }
  }
}
