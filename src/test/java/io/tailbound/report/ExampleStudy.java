package io.tailbound.report;

import io.tailbound.result.Estimate;
import io.tailbound.result.Interval;
import io.tailbound.simulation.LineProfile;
import io.tailbound.study.Replication;
import io.tailbound.study.RunCheck;
import io.tailbound.study.RunCheck.Compared;
import io.tailbound.study.RunCheck.GainCheck;
import io.tailbound.study.RunCheck.LimitCheck;
import io.tailbound.study.SizeFigures;
import io.tailbound.study.Spread;
import io.tailbound.study.StudyResult;
import io.tailbound.study.Truth;
import java.util.Collections;
import java.util.List;

/** A made-up study. Every run fails at 10 rows, and elsewhere each sd is 100 / sqrt(rows). */
final class ExampleStudy {
  private ExampleStudy() {}

  static StudyResult of(List<String> names) {
    int lines = names.size();
    List<Double> exposures = Collections.nCopies(lines, 2.0);
    List<Double> errors = Collections.nCopies(lines, 0.5);
    return new StudyResult(
        "study.yaml",
        7,
        "independent",
        names.stream().map(name -> new LineProfile(name, "normal", 1, 6.0, 0.995, 13, 15)).toList(),
        Examples.of(names).problem(),
        new Truth(-50, exposures, true, "closed form", null, null, 100.0),
        -0.5,
        Collections.nCopies(lines, -0.5),
        List.of(
            new SizeFigures(10, 1, 1, null, List.of(), List.of(), null, null, null),
            size(100, lines),
            size(10_000, lines)),
        List.of(
            new Replication(
                10, 1, 11, "unbounded", "=grows", 1, null, null, List.of(), List.of(), null),
            new Replication(100, 1, 12, "optimal", "", 2, -49.5, 9.0, exposures, errors, check())),
        4.5,
        List.of(),
        "1.2",
        "4.1");
  }

  private static SizeFigures size(long rows, int lines) {
    return new SizeFigures(
        rows,
        64,
        0,
        spread(-50, rows),
        Collections.nCopies(lines, spread(2, rows)),
        List.of(new SizeFigures.LimitHeld("capital", 0.95, 0.9375, true, 0.9, 0.96, 0.97)),
        new SizeFigures.Means(52, 50.5, 50.25, 64),
        new SizeFigures.GainCovered(4.5, 4.25, 64, 0.921875),
        null);
  }

  private static RunCheck check() {
    return new RunCheck(
        new Interval(-66, -30),
        new Compared(-49.5, -47.0, -46.0),
        new Compared(49.5, 47.0, 46.0),
        List.of(
            new LimitCheck(new Compared(90, 99.0, 101.0), 101.0, 4.0, 10.0, 0.5),
            new LimitCheck(new Compared(1, 1.5, 2.0), 3.0, 0.25, null, 0.0)),
        new GainCheck(new Estimate(4.5, 1.25), 4.25),
        new GainCheck(null, 3.75));
  }

  private static Spread spread(double mean, long rows) {
    double sd = 100 / Math.sqrt((double) rows);
    return new Spread(
        mean,
        sd,
        64,
        0.953125,
        new Spread.Box(mean - 2 * sd, mean - sd, mean, mean + sd, mean + 2 * sd),
        new Spread.Histogram(-280, 80, List.of(1, 6, 15, 20, 15, 6, 1), 0, 100));
  }
}
