package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Provenance;
import io.tailbound.result.Result;
import org.jspecify.annotations.Nullable;

/** result.json and frontier.json. Keys may be added, but never renamed or given a new meaning. */
final class ResultJson {
  static final int FORMAT_VERSION = 1;

  private ResultJson() {}

  static Json of(Result result, String runId) {
    Json answer =
        MixJson.of(result.mix(), result.current(), result.problem())
            .put("conflict", result.conflict())
            .put("reliefs", result.reliefs());
    return file(RunFacts.of(result), runId, answer, result.current());
  }

  static Json of(Frontier frontier, String runId) {
    ResolvedProblem problem = frontier.problem();
    Json answer =
        new Json()
            .put("limit", problem.capitalLimit().name())
            .put("points", frontier.points().stream().map(p -> point(p, frontier)).toList())
            .put("same_capital", match(frontier.sameCapital(), frontier))
            .put("same_result", match(frontier.sameResult(), frontier));
    return file(RunFacts.of(frontier), runId, answer, frontier.current());
  }

  private static Json file(RunFacts run, String runId, Json answer, @Nullable Mix current) {
    Provenance source = run.provenance();
    return new Json()
        .put("format_version", FORMAT_VERSION)
        .put("run_id", runId)
        .put("status", run.status())
        .put("message", run.message())
        .put("scenarios", run.scenarios())
        .put("scans", run.scans())
        .put("seconds", run.seconds())
        .putAll(answer)
        .put("warnings", run.warnings())
        .put("current", current == null ? null : MixJson.of(current, current, run.problem()))
        .put("problem", ProblemJson.of(run.problem()))
        .put("input", source == null ? null : input(source))
        .put(
            "versions",
            new Json()
                .put("tailbound", source == null ? null : source.tailboundVersion())
                .put("spark", source == null ? null : source.sparkVersion()));
  }

  private static @Nullable Json match(Frontier.@Nullable Point point, Frontier frontier) {
    return point == null ? null : point(point, frontier);
  }

  private static Json point(Frontier.Point point, Frontier frontier) {
    return new Json()
        .put("max", point.max())
        .put("status", point.status())
        .putAll(MixJson.of(point.mix(), frontier.current(), frontier.problem()));
  }

  private static Json input(Provenance source) {
    return new Json()
        .put("source", source.source())
        .put("format", source.format())
        .put("layout", source.layout())
        .put("filter", source.filter())
        .put("weight", source.weight())
        .put("engine", source.engine())
        .put("runner", source.runner())
        .put("left_out", source.leftOut())
        .put("scans", source.scans());
  }
}
