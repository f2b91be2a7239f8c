package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The report of {@code solve} and {@code evaluate}. */
final class ResultPage {
  private ResultPage() {}

  static Page of(Result result, String runId) {
    Mix mix = result.mix();
    ResolvedProblem problem = result.problem();
    Mix current = Comparison.inForce(result);
    List<Section> sections = new ArrayList<>();
    sections.add(ConflictSections.conflict(result));
    sections.add(ConflictSections.reliefs(result));
    sections.add(mix == null ? Section.NONE : LimitSections.broken(mix, problem, Table.ALL));
    sections.add(Section.warnings(result.warnings()));
    if (mix == null) {
      sections.add(FrontierTable.inForce(current, problem));
    } else {
      sections.addAll(sections(result, mix, current));
    }
    sections.add(BasisSection.of(RunFacts.of(result), runId));
    if (mix != null && mix.lines().size() > LineTable.LONGEST) {
      // A long table goes last, so that the reader need not scroll past it.
      sections.add(everyLine(LineRow.of(mix, current, problem), problem));
    }
    int broken = mix == null ? 0 : RuleRow.broken(mix, problem).size();
    boolean flattered = FreshWords.mayFlatter(result);
    Page.Tone tone = flattered ? Page.Tone.CAUTION : Page.Tone.of(result.status());
    return new Page(
        result.status() == Status.EVALUATED ? "Evaluation of a mix" : "Portfolio optimisation",
        verdict(result.status(), broken, problem)
            + (flattered && result.status() == Status.OPTIMAL ? " on this table" : ""),
        broken > 0 ? Page.Tone.BAD : tone,
        Decision.headline(result),
        List.of(mix == null ? result.message() : FreshWords.of(result)),
        mix == null ? List.of() : Decision.answers(result, mix, result.message()),
        mix == null ? List.of() : Decision.keyFigures(mix, current, problem),
        sections);
  }

  static String verdict(Status status, int broken, ResolvedProblem problem) {
    return switch (status) {
      case OPTIMAL ->
          "Proven optimal"
              + (Phrases.searched(problem)
                  ? " within " + Digits.level(problem.solver().mipGap())
                  : "");
      case FEASIBLE -> "Meets every rule, not proven best";
      case EVALUATED -> broken == 0 ? "Nothing broken" : Digits.count(broken) + " broken";
      case STOPPED -> "Stopped without proof";
      case INFEASIBLE, UNBOUNDED -> Phrases.status(status);
    };
  }

  private static List<Section> sections(Result result, Mix mix, @Nullable Mix current) {
    ResolvedProblem problem = result.problem();
    List<LineRow> lines = LineRow.of(mix, current, problem);
    List<LineRow> charted =
        lines.stream().sorted(LineRow.BY_CAPITAL).limit(LineTable.MOST_IN_A_PAGE).toList();
    Json chart =
        new Json()
            .put("lines", Json.each(charted, MixJson::line))
            .put("line_count", lines.size())
            .put("costs", problem.hasCosts())
            .put("book_return", mix.capital() > 0 ? mix.expectedResult() / mix.capital() : null);
    return List.of(
        current == null && !problem.hasCosts()
            ? Section.NONE
            : Comparison.of(mix, current, problem),
        current == null ? Section.NONE : new Changes(mix, current, problem).whole(),
        LimitSections.limits(mix, problem, Table.ALL),
        LimitSections.constraints(mix, Table.ALL),
        GroupSection.of(lines, problem),
        ExceedanceSection.of(mix, current, problem),
        EventSection.whole(mix, problem),
        Section.of("The mix", new Block.Chart("mix", "Exposure by line", chart)),
        Section.of(
            "Capital and return by line",
            new Block.Chart("capital", "Capital, and expected result over capital", chart),
            Block.aside(
                "A line's capital is its mean loss in the scenarios that make up the book's TVaR,"
                    + " so the lines add up to the book. A line with negative capital gains in"
                    + " those scenarios, and has no return. Returns by line are before costs.")),
        PriceSections.binding(mix, problem, Table.ALL),
        PriceSections.entryPremiums(lines),
        lines.size() > LineTable.LONGEST ? Section.NONE : everyLine(lines, problem),
        Proof.samplingError(result, mix),
        Proof.optimality(result, mix));
  }

  private static Section everyLine(List<LineRow> lines, ResolvedProblem problem) {
    return Section.of("Figures by line", LineTable.sortable(lines, problem));
  }
}
