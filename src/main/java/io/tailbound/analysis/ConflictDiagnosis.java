package io.tailbound.analysis;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.inference.Wording;
import io.tailbound.result.Relief;
import io.tailbound.solver.CanonicalProblem;
import io.tailbound.solver.Criterion;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import io.tailbound.solver.SubproblemSolution;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Explains an infeasible goal: a smallest set of rules that conflict, and how far each must give.
 */
final class ConflictDiagnosis {
  private static final int BOUNDS = -1;
  private static final int MOST_RELIEFS = 6;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final FinishedSearch answer;
  private final CanonicalProblem goal;
  private final List<Integer> conflict = new ArrayList<>();
  private final List<Relief> reliefs = new ArrayList<>();
  private SubproblemSolution proof;
  private boolean smallest = true;
  private boolean reliefsSuffice = true;

  ConflictDiagnosis(Solver solver, FinishedSearch answer) {
    this.solver = solver;
    this.answer = answer;
    goal = answer.search().goal().feasibility();
    proof = Objects.requireNonNull(answer.search().proof());
    IntStream.range(0, goal.rules().size())
        .filter(rule -> proof.multipliers()[rule] != 0)
        .forEach(conflict::add);
    Box loose = looseBounds();
    if (!Arrays.equals(loose.min(), goal.bounds().min())
        || !Arrays.equals(loose.max(), goal.bounds().max())) {
      conflict.add(BOUNDS);
    }
    shrink();
    findReliefs(goal);
    if (reliefs.isEmpty()) {
      findReliefs(only(conflict));
      reliefsSuffice = false;
    }
  }

  /** Dropping the bounds leaves a line that may not be negative so. */
  private Box looseBounds() {
    double[] min = Arrays.stream(goal.bounds().min()).map(bound -> bound < 0 ? -NONE : 0).toArray();
    return new Box(min, Arrays.stream(min).map(bound -> NONE).toArray());
  }

  private CanonicalProblem only(List<Integer> kept) {
    CanonicalProblem part = kept.contains(BOUNDS) ? goal : goal.withBounds(looseBounds());
    for (int rule = 0; rule < goal.rules().size(); rule++) {
      part = kept.contains(rule) ? part : part.with(rule, part.tariff(rule).withSides(-NONE, NONE));
    }
    return part;
  }

  /** Drops each member in turn, and leaves it out if the rest still conflict. */
  private void shrink() {
    List<Integer> order = new ArrayList<>(conflict);
    Collections.reverse(order);
    for (Integer member : order) {
      List<Integer> rest = new ArrayList<>(conflict);
      if (rest.remove(member) && rest.stream().anyMatch(other -> other != BOUNDS)) {
        Search trial = run(List.of(only(rest))).get(0);
        if (trial.state() == Search.State.INFEASIBLE) {
          proof = Objects.requireNonNull(trial.proof());
          conflict.removeIf(
              other ->
                  other.equals(member) || (other != BOUNDS && proof.multipliers()[other] == 0));
        }
        smallest &= trial.state() != Search.State.STOPPED;
      }
    }
  }

  private List<Search> run(List<CanonicalProblem> goals) {
    List<Search> searches = goals.stream().map(solver::search).toList();
    solver.resume(searches, Collections.nCopies(searches.size(), answer.search()));
    return searches;
  }

  /** Frees one side of one rule, and pushes its figure as far back as the others allow. */
  private void findReliefs(CanonicalProblem within) {
    List<Integer> rules =
        conflict.stream().filter(rule -> rule != BOUNDS).limit(MOST_RELIEFS).toList();
    List<CanonicalProblem> goals = new ArrayList<>();
    for (int rule : rules) {
      BoundedCost tariff = within.tariff(rule);
      BoundedCost freed =
          isAtMax(rule)
              ? tariff.withSides(tariff.max(), NONE).withPrice(1)
              : tariff.withSides(-NONE, tariff.min()).withPrice(-1);
      // A side that bounds a CVaR from below would not be convex, and the conflict makes it
      // needless.
      boolean linear = within.rules().get(rule).kind() == Criterion.Kind.CONSTRAINT;
      goals.add(within.with(rule, linear ? freed : freed.withSides(-NONE, NONE)));
    }
    List<Search> searches = run(goals);
    for (int r = 0; r < rules.size(); r++) {
      ExactEvaluation best = searches.get(r).best();
      if (best != null && searches.get(r).state() == Search.State.OPTIMAL) {
        reliefs.add(relief(rules.get(r), best.figures()[rules.get(r)]));
      }
    }
  }

  private boolean isAtMax(int rule) {
    return proof.multipliers()[rule] > 0;
  }

  private Relief relief(int rule, double figure) {
    double margin = rule < answer.margins().length ? answer.margins()[rule] : 0;
    BoundedCost asked = answer.untightened().goal().tariff(rule);
    boolean max = isAtMax(rule);
    // The solver's last digits are noise, which must not round 40 up to 40.0000001.
    double clean = Wording.round(figure + margin, 11, RoundingMode.HALF_EVEN).doubleValue();
    double needed =
        Wording.round(clean, 9, max ? RoundingMode.CEILING : RoundingMode.FLOOR).doubleValue();
    return new Relief(name(rule), max ? "max" : "min", max ? asked.max() : asked.min(), needed);
  }

  private String name(int member) {
    return member == BOUNDS ? "bounds" : goal.rules().get(member).name();
  }

  List<String> conflict() {
    return conflict.stream().map(this::name).toList();
  }

  List<Relief> reliefs() {
    return reliefs;
  }

  /** Whether the conflict is that every allowed mix can be ruined. */
  boolean involvesWealth() {
    return conflict.stream().anyMatch(member -> member != BOUNDS && goal.isWealth(member));
  }

  String message(boolean hasConfidence) {
    StringBuilder text = new StringBuilder("No mix is allowed: ").append(Wording.names(conflict()));
    text.append(conflict.size() == 1 ? " cannot hold" : " cannot hold together");
    text.append(answer.isTightened() ? " with the margin that confidence needs." : ".");
    if (!answer.isTightened() && hasConfidence) {
      text.append(" The margin for confidence comes on top of these figures.");
    }
    if (!smallest) {
      text.append(" Fewer of them may conflict: the scans or the time ran out first.");
    }
    if (!reliefs.isEmpty()) {
      text.append(
          reliefsSuffice
              ? " It would work with "
              : " No one change cures all conflicts, but this one ends with ");
      text.append(
              reliefs.stream()
                  .map(ConflictDiagnosis::describe)
                  .collect(Collectors.joining(", or with ")))
          .append('.');
    }
    return text.toString();
  }

  private static String describe(Relief relief) {
    boolean max = relief.side().equals("max");
    return "the "
        + relief.side()
        + " of '"
        + relief.name()
        + (max ? "' raised from " : "' lowered from ")
        + Wording.number(relief.given())
        + " to "
        + Wording.number(relief.needed(), max ? RoundingMode.CEILING : RoundingMode.FLOOR);
  }
}
