package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** An entry of {@code limits}: a {@link Limit} whose lines still go by name. */
record LimitEntry(
    String name,
    double alpha,
    double max,
    LineSelector lines,
    boolean aboveMean,
    @Nullable Double confidence,
    LossBasis basis,
    RiskMeasure measure,
    @Nullable EventCondition events) {
  private static final String[] KEYS = {
    "name",
    "alpha",
    "return_period",
    "max",
    "basis",
    "measure",
    "events",
    "lines",
    "above_mean",
    "confidence"
  };

  /** Beyond this return period, a double keeps under four digits of 1 - alpha. */
  private static final double LONGEST_PERIOD = 1e12;

  /**
   * Reads an entry.
   *
   * @param alone whether it is the only limit, which needs no name
   */
  static LimitEntry read(Node node, boolean alone, LinesSection terms) {
    node.allow(KEYS);
    double max = Side.MAX.in(node);
    LimitEntry limit =
        new LimitEntry(
            alone && !node.has("name") ? "capital" : Names.clean(node.get("name").text()),
            alpha(node),
            max,
            node.has("lines")
                ? LineSelector.lines(node.get("lines"), terms)
                : LineSelector.all(node),
            node.has("above_mean") && node.get("above_mean").flag(),
            node.has("confidence") ? confidence(node.get("confidence"), max) : null,
            node.has("basis") ? node.get("basis").choice(LossBasis.class) : LossBasis.AGGREGATE,
            node.has("measure") ? measure(node.get("measure")) : RiskMeasure.CVAR,
            node.has("events") ? events(node.get("events")) : null);
    if (limit.aboveMean && limit.basis == LossBasis.OCCURRENCE) {
      throw node.get("above_mean")
          .error(
              "does not go with basis: occurrence, which is on the loss of one event. Remove one.");
    }
    return limit;
  }

  Limit resolve(Names table) {
    return new Limit(
        name, alpha, max, lines.positions(table), aboveMean, confidence, basis, measure, events);
  }

  boolean needsEvents() {
    return basis == LossBasis.OCCURRENCE || events != null;
  }

  private static double alpha(Node limit) {
    Node period = limit.find("return_period");
    if (period == null) {
      if (!limit.has("alpha")) {
        throw limit.error(
            "the key 'alpha' is missing. Give it or return_period, as in alpha: 0.995 or return_period: 200.");
      }
      return probability(limit.get("alpha"));
    }
    if (limit.has("alpha")) {
      throw limit.error("alpha and return_period do not go together. Remove one.");
    }
    double years =
        period.number(
            p -> p > 1 && p <= LONGEST_PERIOD, "above 1 and up to 1e12, such as 250 for 1 in 250");
    // One division rounds once, so 250 gives the same double as alpha: 0.996.
    return (years - 1) / years;
  }

  private static RiskMeasure measure(Node node) {
    return node.choice("cvar", "tvar", "var").equals("var") ? RiskMeasure.VAR : RiskMeasure.CVAR;
  }

  private static EventCondition events(Node node) {
    if (!Where.isAt(node)) {
      throw node.expected("a condition under 'where', such as {where: {peril: wind}}");
    }
    return new EventCondition(ScenariosSection.where(node.allow("where").get("where")));
  }

  private static double confidence(Node node, double max) {
    if (Double.isInfinite(max)) {
      throw node.error("has no effect on a limit without max. Add max, or remove confidence.");
    }
    if (probability(node) < 0.5) {
      throw node.expected("at least 0.5, such as 0.95, since less would loosen the limit");
    }
    return node.number();
  }

  private static double probability(Node node) {
    double number = node.number();
    if (number > 0 && number < 1) {
      return number;
    }
    String shown = Numbers.show(number);
    String hint = "";
    if (number > 1 && number < 100) {
      double share = BigDecimal.valueOf(number).movePointLeft(2).doubleValue();
      hint = " For %s percent, write %s or %s%%.".formatted(shown, Numbers.show(share), shown);
    } else if (number >= 100) {
      double tail = new BigDecimal(1 / number).round(new MathContext(6)).doubleValue();
      double level = BigDecimal.ONE.subtract(BigDecimal.valueOf(tail)).doubleValue();
      hint = " For 1 in %s, write %s.".formatted(shown, Numbers.show(level));
    }
    throw node.error("must be above 0 and below 1, but found " + shown + "." + hint);
  }
}
