package io.tailbound.analysis;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.Wording;
import io.tailbound.result.Relief;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Explains an infeasible problem: a smallest set of criteria that conflict, and how far each must
 * give.
 */
final class ConflictDiagnosis {
  private static final int BOUNDS = -1;
  private static final int MOST_RELIEFS = 6;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final FinishedSearch answer;
  private final CanonicalProblem canonical;
  private final List<Integer> conflict = new ArrayList<>();
  private final List<Relief> reliefs = new ArrayList<>();

  /** The multipliers that prove the conflict. */
  private double[] proof;

  private boolean smallest = true;
  private boolean reliefsSuffice = true;

  ConflictDiagnosis(Solver solver, FinishedSearch answer) {
    this.solver = solver;
    this.answer = answer;
    canonical = answer.search().problem().feasibility();
    proof = answer.search().conflict();
    IntStream.range(0, canonical.criteria().size())
        .filter(criterion -> proof[criterion] != 0)
        .forEach(conflict::add);
    Box loose = looseBounds();
    if (!Arrays.equals(loose.min(), canonical.bounds().min())
        || !Arrays.equals(loose.max(), canonical.bounds().max())) {
      conflict.add(BOUNDS);
    }
    shrink();
    findReliefs(canonical);
    if (reliefs.isEmpty()) {
      findReliefs(only(conflict));
      reliefsSuffice = false;
    }
  }

  /** The bounds when they are dropped. A line that may not be negative keeps its min of 0. */
  private Box looseBounds() {
    double[] min =
        Arrays.stream(canonical.bounds().min()).map(bound -> bound < 0 ? -NONE : 0).toArray();
    return new Box(min, Arrays.stream(min).map(bound -> NONE).toArray());
  }

  private CanonicalProblem only(List<Integer> kept) {
    CanonicalProblem part = kept.contains(BOUNDS) ? canonical : canonical.withBounds(looseBounds());
    for (int criterion = 0; criterion < canonical.criteria().size(); criterion++) {
      part =
          kept.contains(criterion)
              ? part
              : part.with(criterion, part.cost(criterion).withSides(-NONE, NONE));
    }
    return part;
  }

  /** A deletion filter: drops each member in turn, and leaves it out if the rest still conflict. */
  private void shrink() {
    List<Integer> order = new ArrayList<>(conflict);
    Collections.reverse(order);
    for (Integer member : order) {
      List<Integer> rest = new ArrayList<>(conflict);
      if (rest.remove(member) && rest.stream().anyMatch(other -> other != BOUNDS)) {
        Search trial = run(List.of(only(rest))).get(0);
        if (trial.verdict() == Verdict.INFEASIBLE) {
          proof = trial.conflict();
          conflict.removeIf(
              other -> other.equals(member) || (other != BOUNDS && proof[other] == 0));
        }
        smallest &= trial.verdict() != Verdict.UNDECIDED;
      }
    }
  }

  private List<Search> run(List<CanonicalProblem> variants) {
    List<Search> searches = variants.stream().map(solver::search).toList();
    solver.resume(searches, Collections.nCopies(searches.size(), answer.search()));
    return searches;
  }

  /** Frees one side of one criterion, and pushes its figure as far back as the others allow. */
  private void findReliefs(CanonicalProblem within) {
    List<Integer> criteria =
        conflict.stream().filter(criterion -> criterion != BOUNDS).limit(MOST_RELIEFS).toList();
    List<CanonicalProblem> variants = new ArrayList<>();
    for (int criterion : criteria) {
      BoundedCost cost = within.cost(criterion);
      BoundedCost freed =
          isAtMax(criterion)
              ? cost.withSides(cost.max(), NONE).withPrice(1)
              : cost.withSides(-NONE, cost.min()).withPrice(-1);
      // A side that bounds a CVaR from below would not be convex, and the conflict makes it
      // needless.
      boolean linear = within.figure(criterion).isAffine();
      variants.add(within.with(criterion, linear ? freed : freed.withSides(-NONE, NONE)));
    }
    List<Search> searches = run(variants);
    for (int r = 0; r < criteria.size(); r++) {
      ExactEvaluation best = searches.get(r).best();
      if (best != null && searches.get(r).verdict() == Verdict.OPTIMAL) {
        reliefs.add(relief(criteria.get(r), best.figures()[criteria.get(r)]));
      }
    }
  }

  private boolean isAtMax(int criterion) {
    return proof[criterion] > 0;
  }

  private Relief relief(int criterion, double figure) {
    double margin = criterion < answer.margins().length ? answer.margins()[criterion] : 0;
    BoundedCost asked = answer.untightened().problem().cost(criterion);
    boolean max = isAtMax(criterion);
    // The solver's last digits are noise, which must not round 40 up to 40.0000001.
    double clean = Wording.round(figure + margin, 11, RoundingMode.HALF_EVEN).doubleValue();
    double needed =
        Wording.round(clean, 9, max ? RoundingMode.CEILING : RoundingMode.FLOOR).doubleValue();
    return new Relief(
        name(criterion), max ? "max" : "min", max ? asked.max() : asked.min(), needed);
  }

  private String name(int member) {
    return member == BOUNDS ? "bounds" : canonical.criteria().get(member).name();
  }

  List<String> conflict() {
    return conflict.stream().map(this::name).toList();
  }

  List<Relief> reliefs() {
    return reliefs;
  }

  /** Whether the conflict is that every allowed mix can be ruined. */
  boolean involvesWealth() {
    return conflict.stream().anyMatch(member -> member != BOUNDS && canonical.isWealth(member));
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
