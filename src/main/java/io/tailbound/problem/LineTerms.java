package io.tailbound.problem;

import io.tailbound.input.InputException;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The settings that the problem gives for one line, before defaults are applied.
 *
 * @param place where they are written, for error messages
 * @param settings those of {@link #SETTINGS} that are given
 * @param labels the cells of its row in the terms file, which {@code where} selects by; empty if it
 *     has no row
 */
record LineTerms(String name, String place, Map<String, Double> settings, List<String> labels) {
  static final List<String> SETTINGS = List.of("min", "max", "premium", "current");

  private static final double LARGEST = 1e30;

  LineTerms {
    settings = Map.copyOf(settings);
    labels = List.copyOf(labels);
  }

  static LineTerms blank(String name, String place) {
    return new LineTerms(name, place, Map.of(), List.of());
  }

  /** A copy in which the settings of a section replace these. A null removes a setting. */
  LineTerms with(Node section) {
    Map<String, Double> changed = new HashMap<>(settings);
    section
        .allow(SETTINGS.toArray(String[]::new))
        .entries()
        .forEach(
            (key, value) -> {
              if (value.isNull()) {
                changed.remove(key);
              } else {
                changed.put(key, number(key, value));
              }
            });
    return new LineTerms(name, section.place(), changed, labels);
  }

  /** The checked line. Where it has no min or max of its own, it takes the default. */
  Line toLine(String tableName, double defaultMin, double defaultMax) {
    double min = settings.getOrDefault("min", defaultMin);
    double max = settings.getOrDefault("max", defaultMax);
    Side.requireOrder(min, max, place);
    double premium = settings.getOrDefault("premium", 0.0);
    requireModerate(Math.max(min, 0), place + ": min");
    requireModerate(Math.min(max, 0), place + ": max");
    requireModerate(premium, place + ": premium");
    requireModerate(current(), place + ": current");
    return new Line(tableName, min, max, premium, current());
  }

  /** Refuses an exposure or a premium that would overflow the sums of squares in a scan. */
  static void requireModerate(double amount, String what) {
    if (Math.abs(amount) > LARGEST) {
      throw new InputException(
          "%s is %s, and the most that can be summed is 1e30. Use larger units."
              .formatted(what, Numbers.show(amount)));
    }
  }

  /** Whether it comes from a terms file. */
  boolean isRow() {
    return !labels.isEmpty();
  }

  double current() {
    return settings.getOrDefault("current", 0.0);
  }

  private static double number(String key, Node value) {
    return switch (key) {
      case "min" -> Side.MIN.read(value);
      case "max" -> Side.MAX.read(value);
      default -> value.number();
    };
  }
}
