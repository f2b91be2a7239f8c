package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.result.Estimate;
import io.tailbound.result.Interval;
import io.tailbound.simulation.LineProfile;
import io.tailbound.study.Replication;
import io.tailbound.study.RunCheck;
import io.tailbound.study.RunCheck.GainCheck;
import io.tailbound.study.RunCheck.LimitCheck;
import io.tailbound.study.SizeFigures;
import io.tailbound.study.Spread;
import io.tailbound.study.StudyResult;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** study.json and runs.csv. */
final class StudyFiles {
  private StudyFiles() {}

  static Json json(StudyResult study, String runId) {
    return new Json()
        .put("format_version", ResultJson.FORMAT_VERSION)
        .put("run_id", runId)
        .put("seconds", study.seconds())
        .put("truth", study.truth())
        .put("slope", study.slope())
        .put("exposure_slopes", study.exposureSlopes())
        .put("sizes", study.sizes().stream().map(size -> size(size, study)).toList())
        .put("lines", study.lines().stream().map(StudyFiles::line).toList())
        .put("copula", study.copula())
        .put("seed", study.seed())
        .put("warnings", study.warnings())
        .put("problem", ProblemJson.of(study.problem()))
        .put("input", new Json().put("source", study.source()))
        .put(
            "versions",
            new Json()
                .put("tailbound", study.tailboundVersion())
                .put("spark", study.sparkVersion()));
  }

  static String runs(StudyResult study) {
    List<String> lines = study.lines().stream().map(LineProfile::name).toList();
    List<String> limits = study.problem().limits().stream().map(Limit::name).toList();
    Csv<Replication> csv = new Csv<>();
    csv.column("rows", Replication::rows)
        .column("run", Replication::run)
        .column("seed", Replication::seed)
        .column("status", Replication::status)
        .column("scans", Replication::scans)
        .column("objective", Replication::value)
        .column("std_error", Replication::stdError)
        .columns("exposure_", lines, (run, line) -> at(run.exposures(), line))
        .columns("std_error_", lines, (run, line) -> at(run.exposureStdErrors(), line))
        .columns("true_cvar_", limits, ofLimit(LimitCheck::trueCvar))
        .column("message", Replication::message)
        .column("interval_low", checked(check -> part(check.interval(), Interval::low)))
        .column("interval_high", checked(check -> part(check.interval(), Interval::high)))
        .column("fresh_objective", checked(check -> check.objective().fresh()))
        .column("true_objective", checked(check -> check.objective().truth()))
        .column("expected_result", checked(check -> check.expectedResult().table()))
        .column("fresh_expected_result", checked(check -> check.expectedResult().fresh()))
        .column("true_expected_result", checked(check -> check.expectedResult().truth()));
    addGain(csv, "gain", RunCheck::gain);
    addGain(csv, "risk_adjusted_gain", RunCheck::riskAdjustedGain);
    return csv.columns("limit_table_", limits, ofLimit(limit -> limit.capped().table()))
        .columns("limit_fresh_", limits, ofLimit(limit -> limit.capped().fresh()))
        .columns("limit_true_", limits, ofLimit(limit -> limit.capped().truth()))
        .columns("limit_std_error_", limits, ofLimit(LimitCheck::stdError))
        .columns("limit_margin_", limits, ofLimit(LimitCheck::margin))
        .columns("limit_multiplier_", limits, ofLimit(LimitCheck::multiplier))
        .write(study.replications());
  }

  private static void addGain(Csv<Replication> csv, String name, Function<RunCheck, GainCheck> of) {
    csv.column(name, checked(check -> part(of.apply(check).estimate(), Estimate::value)))
        .column(
            name + "_std_error",
            checked(check -> part(of.apply(check).estimate(), Estimate::stdError)))
        .column("true_" + name, checked(check -> of.apply(check).truth()));
  }

  private static Function<Replication, @Nullable Double> checked(
      Function<RunCheck, @Nullable Double> figure) {
    return run -> part(run.check(), figure);
  }

  private static BiFunction<Replication, Integer, @Nullable Double> ofLimit(
      Function<LimitCheck, @Nullable Double> figure) {
    return (run, limit) -> part(run.check(), check -> figure.apply(check.limits().get(limit)));
  }

  /** A figure of something that may be absent. */
  static <T> @Nullable Double part(@Nullable T whole, Function<T, @Nullable Double> figure) {
    return whole == null ? null : figure.apply(whole);
  }

  /** The keys of a spread, which are present even if every run failed. */
  static Json spread(@Nullable Spread spread) {
    return new Json()
        .put("mean", spread == null ? null : spread.mean())
        .put("sd", spread == null ? null : spread.sd())
        .put("coverage", spread == null ? null : spread.coverage())
        .put("intervals", spread == null ? 0 : spread.intervals())
        .put("box", spread == null ? null : spread.box())
        .put("histogram", spread == null ? null : spread.histogram());
  }

  /** The entry at a position, or null. The lists of a run that failed are empty. */
  static <T> @Nullable T at(List<? extends @Nullable T> list, int position) {
    return position < list.size() ? list.get(position) : null;
  }

  private static Json size(SizeFigures size, StudyResult study) {
    List<Json> exposures =
        IntStream.range(0, study.lines().size())
            .mapToObj(
                line ->
                    new Json()
                        .put("name", study.lines().get(line).name())
                        .putAll(spread(at(size.exposures(), line))))
            .toList();
    return new Json()
        .put("rows", size.rows())
        .put("runs", size.runs())
        .put("failed", size.failed())
        .putAll(spread(size.objective()))
        .put("exposures", exposures)
        .put("limits", size.limits())
        .put("expected_result", size.expectedResult())
        .put("gain", size.gain())
        .put("risk_adjusted_gain", size.riskAdjustedGain());
  }

  private static Json line(LineProfile line) {
    return new Json()
        .put("name", line.name())
        .put("law", line.law())
        .put("expected_result", line.expectedResult())
        .put("sd", line.sd())
        .put("alpha", line.alpha())
        .put("var", line.valueAtRisk())
        .put("cvar", line.cvar());
  }
}
