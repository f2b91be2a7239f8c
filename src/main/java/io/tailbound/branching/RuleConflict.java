package io.tailbound.branching;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Count;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.Tolerances;
import io.tailbound.problem.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Names the rules that cannot hold together within the bounds. Each is dropped in turn, and is left
 * out if a short search proves that the rest still conflict.
 */
final class RuleConflict {
  private static final double WORK_PER_RULE = 1e9;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private record Rule(String name, UnaryOperator<Question> drop) {}

  private RuleConflict() {}

  /** The question has no costs, and no allowed mix. */
  static List<String> of(Question infeasible, Effort effort) {
    Question left = infeasible;
    List<String> conflict = new ArrayList<>();
    for (Rule rule : rules(infeasible)) {
      Question without = rule.drop.apply(left);
      if (isInfeasible(without, effort.upTo(WORK_PER_RULE))) {
        left = without;
      } else {
        conflict.add(rule.name);
      }
    }
    return conflict;
  }

  private static List<Rule> rules(Question question) {
    CanonicalProblem problem = question.problem();
    NonconvexRules rules = question.rules();
    List<Rule> all = new ArrayList<>();
    for (int c : problem.positions().toArray()) {
      String name = problem.criteria().get(c).name();
      if (problem.applies(c)) {
        all.add(new Rule(name, q -> q.with(q.problem().with(c, BoundedCost.free()), q.rules())));
      } else if (rules.varLimits().anyMatch(tail -> tail == c)) {
        all.add(dropping(name, r -> r.withVarMax(c, NONE)));
      }
    }
    for (Count count : rules.counts()) {
      all.add(dropping(count.name(), r -> r.without(count)));
    }
    if (rules.lines().stream().mapToDouble(Line::step).anyMatch(step -> step > 0)) {
      all.add(dropping("step", NonconvexRules::withoutSteps));
    }
    if (rules.lines().stream().mapToDouble(Line::minLine).anyMatch(least -> least > 0)) {
      all.add(dropping("min_line", NonconvexRules::withoutMinLines));
    }
    return all;
  }

  private static Rule dropping(String name, UnaryOperator<NonconvexRules> drop) {
    return new Rule(
        name, question -> question.with(question.problem(), drop.apply(question.rules())));
  }

  private static boolean isInfeasible(Question question, Effort effort) {
    if (boundsBreakVarLimit(question, effort)) {
      return true;
    }
    if (!question.seesEveryScenario()) {
      return isInfeasible(
          question.with(question.problem(), question.rules().withoutVarLimits()), effort);
    }
    BranchAndBound tree = new BranchAndBound(question, NONE, value -> 0, null, effort);
    while (!tree.isFinished() && tree.bestMix() == null) {
      tree.advance();
    }
    return tree.bound() == NONE;
  }

  /** Whether the bounds alone put too many scenarios over some VaR limit. */
  static boolean boundsBreakVarLimit(Question question, Effort effort) {
    Tolerances tolerances = new Tolerances(question.problem(), question.model().statistics());
    for (int tail : question.rules().varLimits().toArray()) {
      double max = question.rules().varMaxes()[tail];
      double level = max + question.tolerance(tolerances, tail, max);
      if (new VarLosses(question, tail, effort).alwaysExceed(level, question.problem().bounds())) {
        return true;
      }
    }
    return false;
  }
}
