package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the {@code solver} section. */
final class SolverSection {
  private static final int MAX_SAMPLE_ROWS = 100_000_000;
  private static final double MAX_SECONDS = Duration.ofDays(365).toSeconds();
  private static final Pattern AMOUNT_AND_UNIT =
      Pattern.compile("(\\d++(?:\\.\\d++)?) *+([a-z]++) *+");

  private SolverSection() {}

  static SolverSettings read(Node node) {
    node.allow("tolerance", "mip_gap", "max_scans", "time_limit", "seed", "sample_rows");
    SolverSettings usual = SolverSettings.DEFAULT;
    double tolerance =
        node.has("tolerance")
            ? node.get("tolerance").number(t -> t > 0 && t < 1, "above 0 and below 1, such as 1e-8")
            : usual.tolerance();
    double mipGap =
        node.has("mip_gap")
            ? node.get("mip_gap")
                .number(g -> g >= 0 && g < 1, "at least 0 and below 1, such as 1e-4")
            : usual.mipGap();
    return new SolverSettings(
        tolerance,
        (int) node.whole("max_scans", 1, Integer.MAX_VALUE, usual.maxScans()),
        node.has("time_limit") ? duration(node.get("time_limit")) : usual.timeLimit(),
        node.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, usual.seed()),
        (int) node.whole("sample_rows", 0, MAX_SAMPLE_ROWS, usual.sampleRows()),
        // No bound is exact, so a gap of 0 means the closest that one is proven.
        mipGap == 0 ? tolerance : mipGap);
  }

  private static @Nullable Duration duration(Node node) {
    String text = Names.key(node.text());
    if (text.equals("none")) {
      return null;
    }
    double seconds = text.matches("[\\d._e+-]+") ? node.number() : seconds(text);
    if (!(seconds > 0 && seconds <= MAX_SECONDS)) {
      throw node.expected("a time above 0 and up to 365d, such as 90s, 30m or 1h30m, or none");
    }
    return Duration.ofNanos(Math.max(1, Math.round(seconds * 1e9)));
  }

  /** The sum of parts such as 1h and 30m; NaN if the text is anything else. */
  private static double seconds(String text) {
    Matcher part = AMOUNT_AND_UNIT.matcher(text);
    double seconds = 0;
    while (part.lookingAt()) {
      seconds += Double.parseDouble(part.group(1)) * unit(part.group(2));
      part.region(part.end(), text.length());
    }
    return part.regionStart() == text.length() ? seconds : Double.NaN;
  }

  private static double unit(String word) {
    return switch (word) {
      case "ms" -> 0.001;
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "m", "min", "mins", "minute", "minutes" -> 60;
      case "h", "hr", "hrs", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      default -> Double.NaN;
    };
  }
}
