package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.study.StudyResult;
import java.util.List;

/** What a command prints. It leaves out the warnings, which belong on standard error. */
public final class Summary {
  /** The rows of a wide book's tables, which keep its summary to about two screens. */
  private static final int MAIN_ROWS = 10;

  private static final int MINOR_ROWS = 4;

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
            : mix.lines().size() > LineTable.LONGEST ? inBrief(result, mix) : sections(result, mix);
    return Terminal.of(opening(RunFacts.of(result), FreshWords.of(result)), sections);
  }

  /** The text ends with a line break. */
  public static String of(Frontier frontier) {
    String headline = FrontierMatches.headline(frontier);
    return Terminal.of(
        opening(RunFacts.of(frontier), FreshWords.of(frontier)),
        List.of(
            frontier.current() == null
                ? Section.NONE
                : Section.of(
                    headline.isEmpty() ? "Against the book in force" : headline,
                    Block.facts(FrontierMatches.facts(frontier))),
            FrontierTable.points(frontier),
            FrontierTable.inForce(frontier.current(), frontier.problem())));
  }

  /** The text ends with a line break. */
  public static String of(StudyResult study) {
    return Terminal.of(
        List.of("Study: " + StudyTables.size(study) + "."), StudyTables.summary(study));
  }

  private static List<String> opening(RunFacts run, String caution) {
    return List.of(Phrases.status(run.status()) + ": " + run.size() + ".", run.message(), caution);
  }

  private static List<Section> sections(Result result, Mix mix) {
    ResolvedProblem problem = result.problem();
    Mix current = Comparison.inForce(result);
    List<LineRow> lines = LineRow.of(mix, current, problem);
    String costs = problem.hasCosts() ? "These results and returns are before costs." : "";
    boolean totalsAddNothing = current == null && !problem.hasCosts();
    String gain = GainWords.of(result);
    return List.of(
        Section.of("Mix", LineTable.of(lines, Table.ALL))
            .and(List.of(Block.text(Phrases.sentences(costs, Proof.signingCost(mix, problem))))),
        totalsAddNothing ? Section.NONE : Comparison.of(mix, current, problem),
        gain.isEmpty() ? Section.NONE : Section.of(GainWords.QUESTION + "?", Block.text(gain)),
        LimitSections.limits(mix, problem, Table.ALL)
            .and(List.of(Block.text(PriceSections.ofCapital(mix, problem)))),
        EventSection.brief(mix, problem, LineTable.SHORT_LIST),
        LimitSections.constraints(mix, Table.ALL),
        LimitSections.broken(mix, problem, Table.ALL),
        PriceSections.binding(mix, problem, Table.ALL),
        PriceSections.entryPremiums(lines),
        Proof.samplingError(result, mix),
        Proof.optimality(result, mix));
  }

  /** A wide book's summary leads with the decision, and leaves the long lists to the files. */
  private static List<Section> inBrief(Result result, Mix mix) {
    ResolvedProblem problem = result.problem();
    Mix current = Comparison.inForce(result);
    return List.of(
        Section.of(Decision.headline(result), Block.facts(Decision.answers(result, mix, ""))),
        current == null
            ? Section.of("Mix", LineTable.of(LineRow.of(mix, null, problem), MAIN_ROWS))
            : new Changes(mix, current, problem).leading(),
        LimitSections.limits(mix, problem, MAIN_ROWS),
        EventSection.brief(mix, problem, MINOR_ROWS),
        LimitSections.constraints(mix, MINOR_ROWS),
        LimitSections.broken(mix, problem, MINOR_ROWS),
        PriceSections.binding(mix, problem, MINOR_ROWS),
        Proof.samplingError(result, mix),
        Proof.optimality(result, mix));
  }
}
