package io.tailbound.study;

import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One draw and solve: a row of runs.csv. The lists are empty for a run that failed.
 *
 * @param run numbered from 1 within its size
 * @param seed that of its draws. With it, {@code simulate} draws the same table from a model
 * @param status optimal or feasible; or infeasible, unbounded, stopped, refused or error for a run
 *     that failed
 * @param message why it failed, or gave no interval; empty otherwise
 * @param value the objective
 * @param exposures one for each line
 * @param exposureStdErrors one for each line
 * @param check its mix under the population; null for a run that failed
 */
public record Replication(
    long rows,
    int run,
    long seed,
    String status,
    String message,
    int scans,
    @Nullable Double value,
    @Nullable Double stdError,
    List<Double> exposures,
    List<@Nullable Double> exposureStdErrors,
    @Nullable RunCheck check)
    implements Serializable {

  static Replication failure(
      long rows, int run, long seed, String status, String message, int scans) {
    return new Replication(
        rows, run, seed, status, message, scans, null, null, List.of(), List.of(), null);
  }

  static Replication optimum(
      long rows, int run, long seed, String status, String message, int scans, Mix mix) {
    List<@Nullable Double> stdErrors = new ArrayList<>();
    mix.lines().forEach(line -> stdErrors.add(line.stdError()));
    return new Replication(
        rows,
        run,
        seed,
        status,
        message,
        scans,
        mix.objective().value(),
        mix.objective().stdError(),
        mix.lines().stream().map(LineFigures::exposure).toList(),
        stdErrors,
        null);
  }

  public boolean failed() {
    return value == null;
  }

  Replication with(RunCheck checked) {
    return new Replication(
        rows,
        run,
        seed,
        status,
        message,
        scans,
        value,
        stdError,
        exposures,
        exposureStdErrors,
        checked);
  }
}
