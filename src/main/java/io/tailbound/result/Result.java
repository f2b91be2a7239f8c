package io.tailbound.result;

import io.tailbound.problem.ResolvedProblem;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code solve} or {@code evaluate}.
 *
 * @param message one or two sentences on how the run ended, for a user
 * @param scenarios the table's rows, with those of weight 0
 * @param scans the passes over the whole table
 * @param mix the mix found or measured; null when there is none
 * @param current the book in force, measured on the same scenarios; null when none is given
 * @param conflict what cannot hold together, or the lines that grow without end
 * @param reliefs single changes, each of which ends the conflict
 * @param provenance null for a table that no engine read, such as one built in memory
 */
public record Result(
    Status status,
    String message,
    long scenarios,
    int scans,
    double seconds,
    @Nullable Mix mix,
    @Nullable Mix current,
    List<String> conflict,
    List<Relief> reliefs,
    List<String> warnings,
    ResolvedProblem problem,
    @Nullable Provenance provenance)
    implements Serializable {

  /** Adds what the caller of the solver knows: the source, the whole time, and reading's scans. */
  public Result from(Provenance source, double totalSeconds) {
    return new Result(
        status,
        message,
        scenarios,
        scans + source.scans(),
        totalSeconds,
        mix,
        current,
        conflict,
        reliefs,
        Stream.concat(source.warnings().stream(), warnings.stream()).toList(),
        problem,
        source);
  }
}
