package io.tailbound.report;

import io.tailbound.study.SizeFigures;
import io.tailbound.study.Spread;
import io.tailbound.study.StudyResult;
import io.tailbound.study.Truth;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One figure of a study, the objective or an exposure, followed over the sample sizes.
 *
 * @param truth NaN where it is not known
 * @param sizes by rising number of rows; never empty
 */
record FigureBySize(String name, double truth, @Nullable Double slope, List<AtSize> sizes) {

  static FigureBySize objective(StudyResult study) {
    double truth = study.truth() == null ? Double.NaN : study.truth().value();
    return new FigureBySize(
        "Objective",
        truth,
        study.slope(),
        study.sizes().stream().map(size -> new AtSize(size, size.objective())).toList());
  }

  static List<FigureBySize> exposures(StudyResult study, List<Integer> lines) {
    return lines.stream().map(line -> exposure(study, line)).toList();
  }

  private static FigureBySize exposure(StudyResult study, int line) {
    Truth truth = study.truth();
    return new FigureBySize(
        study.lines().get(line).name(),
        truth == null ? Double.NaN : truth.exposures().get(line),
        StudyFiles.at(study.exposureSlopes(), line),
        study.sizes().stream()
            .map(size -> new AtSize(size, StudyFiles.at(size.exposures(), line)))
            .toList());
  }

  AtSize largest() {
    return sizes.get(sizes.size() - 1);
  }

  /** The figure at one size. What is not known is NaN. */
  record AtSize(SizeFigures size, @Nullable Spread spread) {
    double mean() {
      return spread == null ? Double.NaN : spread.mean();
    }

    double sd() {
      return spread == null || spread.sd() == null ? Double.NaN : spread.sd();
    }

    /** sqrt(N) times the sd. It tends to a constant if the error falls as 1 / sqrt(N). */
    double scaledSd() {
      return Math.sqrt((double) size.rows()) * sd();
    }

    double coverage() {
      return spread == null || spread.coverage() == null ? Double.NaN : spread.coverage();
    }

    int intervals() {
      return spread == null ? 0 : spread.intervals();
    }
  }
}
