package io.tailbound.result;

import io.tailbound.problem.ResolvedProblem;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The best mixes along a range of the capital limit.
 *
 * @param status optimal if some point is and none was stopped; else the reason
 * @param points by rising limit; empty when no range could be found
 * @param current the book in force; null when none is given
 * @param sameCapital the most expected result after costs, with the capital limit at the figure of
 *     the book in force. Its objective is that of max-result. It is null when current is
 * @param sameResult the least capital plus costs, with at least the expected result of the book in
 *     force. Its objective is that of min-cvar, and its max is infinite. It is null when current is
 */
public record Frontier(
    Status status,
    String message,
    long scenarios,
    int scans,
    double seconds,
    List<Point> points,
    @Nullable Mix current,
    @Nullable Point sameCapital,
    @Nullable Point sameResult,
    List<String> warnings,
    ResolvedProblem problem,
    @Nullable Provenance provenance)
    implements Serializable {

  /** The answer with the capital limit at max. The mix is null where there is none. */
  public record Point(double max, Status status, @Nullable Mix mix) implements Serializable {}

  /** Adds what the caller of the solver knows: the source, the whole time, and reading's scans. */
  public Frontier from(Provenance source, double totalSeconds) {
    return new Frontier(
        status,
        message,
        scenarios,
        scans + source.scans(),
        totalSeconds,
        points,
        current,
        sameCapital,
        sameResult,
        Stream.concat(source.warnings().stream(), warnings.stream()).toList(),
        problem,
        source);
  }
}
