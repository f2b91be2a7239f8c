package io.tailbound.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.tailbound.report.Block.Fact;
import io.tailbound.report.FigureBySize.AtSize;
import io.tailbound.simulation.LineProfile;
import io.tailbound.study.Replication;
import io.tailbound.study.SizeFigures;
import io.tailbound.study.StudyResult;
import io.tailbound.study.Truth;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The tables of a study. */
final class StudyTables {
  private StudyTables() {}

  /** Such as "3,000 runs at 3 sizes, 2 failed, 41 s". */
  static String size(StudyResult study) {
    String runs = Digits.count(study.sizes().stream().mapToLong(SizeFigures::runs).sum(), "run");
    String sizes = Digits.count(study.sizes().size(), "size");
    return "%s at %s, %s failed, %s s"
        .formatted(runs, sizes, Digits.count(failed(study)), Digits.number(study.seconds(), 2));
  }

  static long failed(StudyResult study) {
    return study.sizes().stream().mapToLong(SizeFigures::failed).sum();
  }

  static Section truth(StudyResult study) {
    Truth truth = study.truth();
    if (truth == null) {
      return Section.of("The truth", Block.text("The problem has no optimum under the model."));
    }
    return Section.of(
        truth.exact() ? "The truth" : "The truth, as estimated",
        Block.facts(
            List.of(
                new Fact("Objective", Digits.number(truth.value(), truth.exact() ? 8 : 5)),
                new Fact("Std error", Digits.number(truth.stdError(), 2)),
                new Fact("Limit of sqrt(N) sd", Digits.number(truth.sigma())),
                new Fact("Method", truth.method()))));
  }

  static Section objective(StudyResult study) {
    FigureBySize objective = FigureBySize.objective(study);
    String slope = Digits.number(study.slope(), 3);
    return Section.of(
        "The objective, by sample size",
        Table.over(objective.sizes())
            .figure("Scenarios, N", at -> Digits.count(at.size().rows()))
            .figure("Runs", at -> Digits.count(at.size().runs()))
            .figure("Failed", at -> Digits.count(at.size().failed()))
            .number("Mean", AtSize::mean)
            .change("Bias", at -> at.mean() - objective.truth(), AtSize::mean)
            .number("sd", AtSize::sd, AtSize::mean)
            .number("sqrt(N) sd", AtSize::scaledSd)
            .figure("Intervals", at -> Digits.count(at.intervals()))
            .percent("Coverage", AtSize::coverage)
            .build(),
        Block.text(
            "Coverage is the share of the 95% intervals that hold the truth."
                + (slope.isEmpty() ? "" : " The slope of log sd against log N is " + slope + ".")));
  }

  static Section exposures(StudyResult study) {
    List<FigureBySize> exposures = FigureBySize.exposures(study);
    return Section.of(
        "The mix, at N = " + Digits.count(FigureBySize.objective(study).largest().size().rows()),
        Table.over(exposures)
            .text("Line", FigureBySize::name)
            .number("Truth", FigureBySize::truth)
            .number("Mean", line -> line.largest().mean())
            .number("sd", line -> line.largest().sd(), line -> line.largest().mean())
            .number("sqrt(N) sd", line -> line.largest().scaledSd())
            .figure("Slope", line -> Digits.number(line.slope(), 3))
            .figure("Intervals", line -> Digits.count(line.largest().intervals()))
            .percent("Coverage", line -> line.largest().coverage())
            .build());
  }

  static Section limits(StudyResult study) {
    List<Held> rows =
        study.sizes().stream()
            .flatMap(size -> size.limits().stream().map(limit -> new Held(size.rows(), limit)))
            .filter(held -> held.limit().share() != null)
            .toList();
    if (rows.isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        "How often the chosen mix keeps a limit under the model",
        Table.over(rows)
            .text("Limit", held -> held.limit().name())
            .figure("Scenarios, N", held -> Digits.count(held.rows()))
            .percent("Confidence asked", held -> held.limit().confidence())
            .percent("Kept in", held -> held.limit().share())
            .text("True CVaR", held -> held.limit().exact() ? "exact" : "estimated")
            .build());
  }

  static Section failures(StudyResult study) {
    Map<String, List<Replication>> byStatus =
        study.replications().stream()
            .filter(Replication::failed)
            .collect(groupingBy(Replication::status, TreeMap::new, toList()));
    if (byStatus.isEmpty()) {
      return Section.NONE;
    }
    return Section.alert(
        "Runs with no optimum",
        new Block.Items(byStatus.values().stream().map(StudyTables::failure).toList()),
        Block.text("The other figures leave these runs out. runs.csv lists each."));
  }

  static Section lines(StudyResult study) {
    String level = Digits.level(study.problem().capitalLimit().alpha());
    return Section.of(
        "One unit of each line, held alone",
        Table.over(study.lines())
            .text("Line", LineProfile::name)
            .text("Law", LineProfile::law)
            .number("Expected result", LineProfile::expectedResult)
            .figure("sd", line -> line.sd() == null ? "infinite" : Digits.number(line.sd(), 4))
            .number(level + " VaR", LineProfile::valueAtRisk, LineProfile::cvar)
            .number(level + " CVaR", LineProfile::cvar)
            .build());
  }

  private static String failure(List<Replication> runs) {
    Replication first = runs.get(0);
    return "%s, %s. The first: %s"
        .formatted(Digits.count(runs.size(), "run"), first.status(), first.message());
  }

  private record Held(long rows, SizeFigures.LimitHeld limit) {}
}
