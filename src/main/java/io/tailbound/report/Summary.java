package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.study.StudyResult;
import java.util.List;

/** What a command prints. It leaves out the warnings, which belong on standard error. */
public final class Summary {
  private Summary() {}

  /** The text ends with a line break. */
  public static String of(Result result) {
    Mix mix = result.mix();
    List<Section> sections =
        mix == null
            ? List.of(
                ConflictSections.conflict(result),
                ConflictSections.reliefs(result),
                FrontierTable.inForce(result.current(), result.problem()))
            : sections(result, mix);
    return Terminal.of(opening(RunFacts.of(result)), sections);
  }

  /** The text ends with a line break. */
  public static String of(Frontier frontier) {
    return Terminal.of(
        opening(RunFacts.of(frontier)),
        List.of(
            FrontierTable.points(frontier),
            FrontierTable.inForce(frontier.current(), frontier.problem())));
  }

  /** The text ends with a line break. */
  public static String of(StudyResult study) {
    return Terminal.of(
        List.of("Study: " + StudyTables.size(study) + "."),
        List.of(
            StudyTables.lines(study),
            StudyTables.truth(study),
            StudyTables.objective(study),
            StudyTables.exposures(study),
            StudyTables.limits(study),
            StudyTables.failures(study)));
  }

  private static List<String> opening(RunFacts run) {
    return List.of(Phrases.status(run.status()) + ": " + run.size() + ".", run.message());
  }

  private static List<Section> sections(Result result, Mix mix) {
    ResolvedProblem problem = result.problem();
    Mix current = Comparison.inForce(result);
    List<LineRow> lines = LineRow.of(mix, current, problem);
    boolean totalsAddNothing = current == null && !problem.hasCosts();
    return List.of(
        Section.of("Mix", LineTable.brief(lines))
            .and(List.of(Block.text(Proof.signingCost(mix, problem)))),
        totalsAddNothing ? Section.NONE : Comparison.of(mix, current, problem),
        LimitSections.limits(mix, problem)
            .and(List.of(Block.text(PriceSections.ofCapital(mix, problem)))),
        EventSection.brief(mix, problem, LineTable.SHORT_LIST),
        LimitSections.constraints(mix, problem),
        LimitSections.broken(mix, problem),
        PriceSections.binding(mix, problem),
        PriceSections.entryPremiums(lines),
        Proof.samplingError(result, mix),
        Proof.optimality(result, mix));
  }
}
