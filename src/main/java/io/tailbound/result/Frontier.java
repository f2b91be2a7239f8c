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
 */
public record Frontier(
    Status status,
    String message,
    long scenarios,
    int scans,
    double seconds,
    List<Point> points,
    @Nullable Mix current,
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
        Stream.concat(source.warnings().stream(), warnings.stream()).toList(),
        problem,
        source);
  }
}
