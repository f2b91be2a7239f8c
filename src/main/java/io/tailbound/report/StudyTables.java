package io.tailbound.report;

import static io.tailbound.report.StudyFiles.part;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.tailbound.report.Block.Fact;
import io.tailbound.report.FigureBySize.AtSize;
import io.tailbound.simulation.LineProfile;
import io.tailbound.study.Replication;
import io.tailbound.study.SizeFigures;
import io.tailbound.study.SizeFigures.GainCovered;
import io.tailbound.study.SizeFigures.Means;
import io.tailbound.study.Spread;
import io.tailbound.study.StudyResult;
import io.tailbound.study.Truth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tables of a study. */
final class StudyTables {
  /** Of a wider book, the terminal shows so many lines. */
  private static final int TERMINAL_LINES = 20;

  private StudyTables() {}

  /** The sections of the terminal's summary. */
  static List<Section> summary(StudyResult study) {
    List<Integer> shown = shownLines(study, TERMINAL_LINES);
    return List.of(
        lines(study, shown),
        truth(study),
        objective(study),
        exposures(study, shown),
        limits(study),
        expectedResult(study),
        gains(study),
        failures(study));
  }

  /** The positions of the lines whose changes from run to run move the result most. */
  static List<Integer> shownLines(StudyResult study, int most) {
    List<Spread> exposures = study.sizes().get(study.sizes().size() - 1).exposures();
    return Table.keeping(
        IntStream.range(0, study.lines().size()).boxed().toList(),
        most,
        line -> {
          Double ofExposure = part(StudyFiles.at(exposures, line), Spread::sd);
          Double ofResult = study.lines().get(line).sd();
          return ofExposure == null
              ? 0
              : ofResult == null ? Double.MAX_VALUE : ofExposure * ofResult;
        });
  }

  private static List<Block> leftOut(StudyResult study, List<Integer> shown) {
    int all = study.lines().size();
    return shown.size() == all
        ? List.of()
        : List.of(
            Block.text(
                "Of %s, these %s move the result most from run to run. study.json has them all."
                    .formatted(Digits.count(all, "line"), Digits.count(shown.size()))));
  }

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
      return Section.of(
          "The truth", Block.text("No optimum was found under the model. The warnings say why."));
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

  static Section exposures(StudyResult study, List<Integer> shown) {
    List<FigureBySize> exposures = FigureBySize.exposures(study, shown);
    return Section.of(
            "The mix, at N = "
                + Digits.count(FigureBySize.objective(study).largest().size().rows()),
            Table.over(exposures)
                .text("Line", FigureBySize::name)
                .number("Truth", FigureBySize::truth)
                .number("Mean", line -> line.largest().mean())
                .number("sd", line -> line.largest().sd(), line -> line.largest().mean())
                .number("sqrt(N) sd", line -> line.largest().scaledSd())
                .figure("Slope", line -> Digits.number(line.slope(), 3))
                .figure("Intervals", line -> Digits.count(line.largest().intervals()))
                .percent("Coverage", line -> line.largest().coverage())
                .build())
        .and(leftOut(study, shown));
  }

  static Section limits(StudyResult study) {
    List<Held> rows =
        study.sizes().stream()
            .flatMap(size -> size.limits().stream().map(limit -> new Held(size.rows(), limit)))
            .filter(held -> held.limit().share() != null || held.limit().estimatedUse() != null)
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
            .percent("Use on its table", held -> held.limit().tableUse())
            .percent("Estimated use", held -> held.limit().estimatedUse())
            .percent("True use", held -> held.limit().trueUse())
            .text("True figure", StudyTables::measurement)
            .build(),
        Block.aside(
            "A use is the limit's VaR or CVaR over its max, as a mean over the runs. The estimate"
                + " is what each run expected on fresh scenarios."));
  }

  private static String measurement(Held held) {
    if (held.limit().share() == null) {
      return "";
    }
    return held.limit().exact() ? "exact" : "estimated";
  }

  static Section expectedResult(StudyResult study) {
    List<SizeFigures> sizes =
        study.sizes().stream().filter(size -> size.expectedResult() != null).toList();
    if (sizes.isEmpty()) {
      return Section.NONE;
    }
    Function<SizeFigures, @Nullable Double> onTable =
        size -> part(size.expectedResult(), Means::tableMean);
    return Section.of(
        "The chosen mix's expected result, as a mean over the runs",
        Table.over(sizes)
            .figure("Scenarios, N", size -> Digits.count(size.rows()))
            .number("On its table", onTable)
            .number("Estimated", size -> part(size.expectedResult(), Means::estimatedMean), onTable)
            .number("True", size -> part(size.expectedResult(), Means::trueMean), onTable)
            .build());
  }

  static Section gains(StudyResult study) {
    List<GainRow> rows = new ArrayList<>();
    for (SizeFigures size : study.sizes()) {
      if (size.gain() != null) {
        rows.add(new GainRow("Objective", size.rows(), size.gain()));
      }
      if (size.riskAdjustedGain() != null) {
        rows.add(new GainRow("Risk-adjusted", size.rows(), size.riskAdjustedGain()));
      }
    }
    if (rows.isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        "The gain over the book in force, as a mean over the runs",
        Table.over(rows)
            .text("Gain", GainRow::kind)
            .figure("Scenarios, N", row -> Digits.count(row.rows()))
            .number("Estimated", row -> row.gain().estimatedMean())
            .number("True", row -> row.gain().trueMean())
            .figure("Intervals", row -> Digits.count(row.gain().intervals()))
            .percent("Coverage", row -> row.gain().coverage())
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

  static Section lines(StudyResult study, List<Integer> shown) {
    String level = Digits.level(study.problem().capitalLimit().alpha());
    return Section.of(
            "One unit of each line, held alone",
            Table.over(shown.stream().map(study.lines()::get).toList())
                .text("Line", LineProfile::name)
                .text("Law", LineProfile::law)
                .number("Expected result", LineProfile::expectedResult)
                .figure("sd", line -> line.sd() == null ? "infinite" : Digits.number(line.sd(), 4))
                .number(level + " VaR", LineProfile::valueAtRisk, LineProfile::cvar)
                .number(level + " CVaR", LineProfile::cvar)
                .build())
        .and(leftOut(study, shown));
  }

  private static String failure(List<Replication> runs) {
    Replication first = runs.get(0);
    return "%s, %s. The first: %s"
        .formatted(Digits.count(runs.size(), "run"), first.status(), first.message());
  }

  private record GainRow(String kind, long rows, GainCovered gain) {}

  private record Held(long rows, SizeFigures.LimitHeld limit) {}
}
