package io.tailbound.problem;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings that the problem gives for one line, before defaults are applied.
 *
 * @param place where they are written, for error messages
 * @param settings those of {@link #SETTINGS} that are given
 * @param labels the cells of its row in the terms file, which {@code where} selects by; empty if it
 *     has no row
 */
record LineTerms(String name, String place, Map<String, Double> settings, List<String> labels) {
  static final List<String> SETTINGS =
      List.of("min", "max", "premium", "current", "step", "min_line");

  /** The settings that allow only some of the exposures from min to max. For each, 0 is none. */
  static final List<String> WHOLE_NUMBERS = List.of("step", "min_line");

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

  LineTerms withoutSettings() {
    return new LineTerms(name, place, Map.of(), labels);
  }

  /** The checked line. Where it has no bound, step or minimum line, it takes the default's. */
  Line toLine(String tableName, Line defaults) {
    double min = settings.getOrDefault("min", defaults.min());
    double max = settings.getOrDefault("max", defaults.max());
    Side.requireOrder(min, max, place);
    double premium = settings.getOrDefault("premium", 0.0);
    double step = settings.getOrDefault("step", defaults.step());
    double minLine = settings.getOrDefault("min_line", defaults.minLine());
    requireModerate(Math.max(min, 0), place + ": min");
    requireModerate(Math.min(max, 0), place + ": max");
    requireModerate(premium, place + ": premium");
    requireModerate(current(), place + ": current");
    Line line = new Line(tableName, min, max, premium, current(), step, minLine);
    if (line.hasWholeNumbers()) {
      requireRoom(line);
    }
    return line;
  }

  private void requireRoom(Line line) {
    requireModerate(line.step(), place + ": step");
    requireModerate(line.minLine(), place + ": min_line");
    // A line that is locked, at 0 or where it stands, is not signed afresh, so no minimum applies.
    if (line.min() < line.max() && line.minLine() > Math.max(line.max(), -line.min())) {
      throw new InputException(
          "%s: min_line %s is above %s. Lower min_line, or widen the bounds."
              .formatted(
                  place,
                  Numbers.show(line.minLine()),
                  line.max() > 0
                      ? "max " + Numbers.show(line.max())
                      : "the size of min " + Numbers.show(line.min())));
    }
    if (line.atLeast(line.min()) == Double.POSITIVE_INFINITY) {
      List<String> rules = new ArrayList<>();
      if (line.step() > 0) {
        rules.add("a multiple of step " + Numbers.show(line.step()));
      }
      if (line.minLine() > 0) {
        rules.add("at least min_line " + Numbers.show(line.minLine()));
      }
      throw new InputException(
          "%s: no exposure from min %s to max %s is allowed, as none is %s. Widen the bounds, or set that to none for this line."
              .formatted(
                  place,
                  Numbers.show(line.min()),
                  Numbers.show(line.max()),
                  String.join(" and ", rules)));
    }
  }

  /** Why a number cannot be this setting, or null if it can. */
  static @Nullable String whyNot(String key, double number) {
    if (key.equals("step") && number <= 0) {
      return "step must be above 0, but found %s. For no step, write none."
          .formatted(Numbers.show(number));
    }
    if (key.equals("min_line") && number < 0) {
      return "min_line must be at least 0, but found %s. It holds for the size of a negative exposure too."
          .formatted(Numbers.show(number));
    }
    return null;
  }

  /** Whether a text turns off a step or a minimum line. */
  static boolean isNone(String key, String text) {
    return WHOLE_NUMBERS.contains(key) && Names.key(text).equals("none");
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
    if (value.isText() && isNone(key, value.text())) {
      return 0;
    }
    double number =
        switch (key) {
          case "min" -> Side.MIN.read(value);
          case "max" -> Side.MAX.read(value);
          default -> value.number();
        };
    String fault = whyNot(key, number);
    if (fault != null) {
      throw value.error(fault);
    }
    return number;
  }
}
