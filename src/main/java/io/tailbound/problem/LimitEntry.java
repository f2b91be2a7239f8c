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
    @Nullable Double confidence) {

  /**
   * Reads an entry.
   *
   * @param alone whether it is the only limit, which needs no name
   */
  static LimitEntry read(Node node, boolean alone, LinesSection terms) {
    node.allow("name", "alpha", "max", "lines", "above_mean", "confidence");
    double max = Side.MAX.in(node);
    return new LimitEntry(
        alone && !node.has("name") ? "capital" : Names.clean(node.get("name").text()),
        probability(node.get("alpha")),
        max,
        node.has("lines") ? LineSelector.lines(node.get("lines"), terms) : LineSelector.all(node),
        node.has("above_mean") && node.get("above_mean").flag(),
        node.has("confidence") ? confidence(node.get("confidence"), max) : null);
  }

  Limit resolve(Names table) {
    return new Limit(name, alpha, max, lines.positions(table), aboveMean, confidence);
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
