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
 * @param seed the seed with which {@code simulate} draws the same table
 * @param status optimal; or infeasible, unbounded, stopped, refused or error for a run that failed
 * @param message why it failed, or gave no interval; empty otherwise
 * @param value the objective
 * @param exposures one for each line
 * @param exposureStdErrors one for each line
 * @param trueCvars for each limit, the CVaR of this mix under the model, where it was measured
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
    List<@Nullable Double> trueCvars)
    implements Serializable {

  static Replication failure(
      long rows, int run, long seed, String status, String message, int scans) {
    return new Replication(
        rows, run, seed, status, message, scans, null, null, List.of(), List.of(), List.of());
  }

  static Replication optimum(long rows, int run, long seed, String message, int scans, Mix mix) {
    List<@Nullable Double> stdErrors = new ArrayList<>();
    mix.lines().forEach(line -> stdErrors.add(line.stdError()));
    return new Replication(
        rows,
        run,
        seed,
        "optimal",
        message,
        scans,
        mix.objective().value(),
        mix.objective().stdError(),
        mix.lines().stream().map(LineFigures::exposure).toList(),
        stdErrors,
        List.of());
  }

  public boolean failed() {
    return value == null;
  }

  Replication withTrueCvars(List<@Nullable Double> cvars) {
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
        cvars);
  }
}
