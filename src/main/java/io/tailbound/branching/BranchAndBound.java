package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.linalg.Kernels;
import io.tailbound.simplex.DualBound;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound on one model. It dives from the open node of the lowest bound, and adds cuts as
 * it goes (Quesada and Grossmann, 1992). Its bound holds on the whole table, but its mixes are
 * allowed only as far as the model shows.
 */
final class BranchAndBound {
  /**
   * A node whose mix must be split anyway gets only so many rounds of cuts, or ten times as many
   * while it is below its parent's bound.
   */
  private static final int ROUNDS_BEFORE_SPLIT = 3;

  private static final int MOST_ROUNDS = 5000;

  /** More open nodes than this would fill the heap. */
  private static final int MOST_OPEN = 1_000_000;

  /** So would more of the bounds that nodes keep for the lines that they have fixed. */
  private static final int MOST_NARROWINGS = 10_000_000;

  /** The search starts again on a smaller program once no more than this share of lines is free. */
  private static final double RESTART_SHARE = 0.7;

  private static final int LEAST_LINES_TO_RESTART = 50;
  private static final double[] CAUTIONS = {0.5, 0.65, 0.8, 1};
  private static final int NODES_PER_ROUNDING = 10;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Question question;
  private final DoubleUnaryOperator allowedGap;
  private final Effort effort;
  private final double @Nullable [] tailOf;
  private final PseudoCosts pseudoCosts;
  private final PriorityQueue<TreeNode> open =
      new PriorityQueue<>(
          Comparator.comparingDouble(TreeNode::bound).thenComparingLong(node -> -node.number()));
  private Box range;
  private Relaxation relaxation;
  private @Nullable TreeNode next;
  private double best;
  private double @Nullable [] bestMix;

  /** The lowest bound of the mixes that have been ruled out. */
  private double closed = NONE;

  /** The root also holds the mixes of the first dive, so that dive rules nothing out. */
  private boolean inFirstDive = true;

  private double narrowedFor = NONE;
  private long nodes;
  private long visits;
  private long narrowings;

  /**
   * Poses the search.
   *
   * @param best the objective to beat
   * @param allowedGap how far below a value the bound may stay
   * @param tailOf a mix whose worst scenarios are the only ones excused from the VaR limits, so
   *     that the bound is only of such mixes; or null to branch on the scenarios too
   */
  BranchAndBound(
      Question question,
      double best,
      DoubleUnaryOperator allowedGap,
      double @Nullable [] tailOf,
      Effort effort) {
    this.question = question;
    this.best = best;
    this.allowedGap = allowedGap;
    this.tailOf = tailOf;
    this.effort = effort;
    pseudoCosts = new PseudoCosts(question.problem().lines());
    range = question.range();
    relaxation = relax(question);
    TreeNode root = new TreeNode(null, null, -NONE, Double.NaN, 0);
    open.add(root);
    next = new TreeNode(root, nearStart(), -NONE, Double.NaN, 0);
  }

  /**
   * The first dive holds each line that the question's start has on a bound, at 0 or as it is. That
   * soon gives a mix, and mends one that the table has refuted (Berthold's RENS, 2014).
   */
  private TreeNode.Decision nearStart() {
    double[] start = question.start();
    double[] current = question.problem().current();
    int[] held =
        Kernels.where(
            start.length,
            j ->
                DoubleStream.of(range.min()[j], range.max()[j], 0, current[j])
                    .anyMatch(mark -> mark == start[j] && mark == range.clamp(j, mark)));
    return new TreeNode.Narrowed(held, Kernels.gather(start, held), Kernels.gather(start, held));
  }

  private Relaxation relax(Question posed) {
    Relaxation made = new Relaxation(posed, range, effort);
    for (VarCuts cuts : made.vars()) {
      if (tailOf != null) {
        cuts.excuseWorst(cuts.losses().at(tailOf).values(), 0);
      }
    }
    return made;
  }

  /** Null until it has found a mix that beats the objective that it was given. */
  double @Nullable [] bestMix() {
    return bestMix;
  }

  double bestValue() {
    return best;
  }

  /** No mix is better. It is infinite if none is allowed. */
  double bound() {
    double bound = Math.min(Math.min(closed, best), next == null ? NONE : next.bound());
    return Math.min(bound, open.isEmpty() ? NONE : open.peek().bound());
  }

  boolean isFinished() {
    return effort.isOver() || open.size() > MOST_OPEN || (next == null && open.isEmpty());
  }

  private double cutoff() {
    return best == NONE ? NONE : best - allowedGap.applyAsDouble(best);
  }

  /** Visits one node. */
  void advance() {
    if (next == null && inFirstDive) {
      inFirstDive = false;
      closed = NONE;
    }
    if (next == null && best < narrowedFor && relaxation.vars().isEmpty()) {
      narrowRange();
    }
    TreeNode node = next != null ? next : open.remove();
    next = null;
    if (tailOf == null) {
      relaxation.vars().forEach(cuts -> Arrays.fill(cuts.states(), VarCuts.State.OPEN));
    }
    if (node.bound() >= cutoff()) {
      closed = Math.min(closed, node.bound());
    } else if (node.applyTo(relaxation, range)) {
      relaxation.vars().forEach(BranchAndBound::holdThoseTooHeavy);
      visit(node);
    }
  }

  private static void holdThoseTooHeavy(VarCuts cuts) {
    double room = cuts.room();
    VarCuts.State[] states = cuts.states();
    for (int scenario = 0; scenario < states.length; scenario++) {
      if (states[scenario] == VarCuts.State.OPEN && cuts.losses().weights()[scenario] > room) {
        states[scenario] = VarCuts.State.HELD;
      }
    }
  }

  /** Fixes lines by the root's reduced costs, and starts again if that leaves far fewer. */
  private void narrowRange() {
    narrowedFor = best;
    if (!relaxation.narrowTo(range)) {
      return;
    }
    cutFully(true, -NONE);
    DualBound root = relaxation.bound();
    if (!Double.isFinite(root.value()) || root.value() >= cutoff()) {
      return;
    }
    range = new Fixing(relaxation, root).narrowed(cutoff());
    closed = Math.min(closed, cutoff());
    int before = relaxation.segments().free().length;
    int after = Kernels.where(range.min().length, j -> range.min()[j] < range.max()[j]).length;
    if (before > LEAST_LINES_TO_RESTART && after <= RESTART_SHARE * before) {
      next = new TreeNode(null, null, Math.max(root.value(), bound()), Double.NaN, ++nodes);
      open.clear();
      relaxation = relax(question.from(relaxation.mix()));
      narrowedFor = NONE;
    }
  }

  /**
   * Solves and cuts, given a bound that is known. Returns whether there is a mix that may beat the
   * best.
   */
  private boolean cutFully(boolean isRoot, double known) {
    for (int round = 1; relaxation.solve() && relaxation.value() < cutoff(); round++) {
      boolean rough = !isRoot && !Split.of(relaxation, relaxation.mix().clone()).isEmpty();
      double precision = allowedGap.applyAsDouble(relaxation.value()) / 50;
      int enough = ROUNDS_BEFORE_SPLIT * (relaxation.value() < known ? 10 : 1);
      if ((rough && round > enough)
          || round > MOST_ROUNDS
          || effort.isOver()
          || !relaxation.cut(!rough, precision)) {
        return true;
      }
    }
    return false;
  }

  private void visit(TreeNode node) {
    boolean promising = cutFully(node.parent() == null, node.bound());
    DualBound proven = relaxation.bound();
    double bound = Math.max(node.bound(), proven.value());
    if (node.decision() instanceof TreeNode.OnLine onLine && Double.isFinite(proven.value())) {
      pseudoCosts.learn(onLine.split(), onLine.up(), relaxation.value() - node.parentValue());
    }
    double[] mix = relaxation.mix();
    List<Split> splits = promising ? Split.of(relaxation, mix) : List.of();
    if (!splits.isEmpty()) {
      if (visits++ % NODES_PER_ROUNDING == 0 && !splits.get(0).ofCount()) {
        round(mix, splits, proven);
      }
      Split split = pseudoCosts.best(splits);
      boolean up = split.share() > 0.5;
      branch(
          fixed(node, proven),
          bound,
          new TreeNode.OnLine(split, up),
          new TreeNode.OnLine(split, !up));
    } else if (!promising || !branchOnScenario(node, bound, mix)) {
      if (promising) {
        offer(mix);
      }
      closed = Math.min(closed, bound);
    }
  }

  /** The node, with the bounds that its own reduced costs allow. */
  private TreeNode fixed(TreeNode node, DualBound proven) {
    Box box = relaxation.bounds().box();
    if (best == NONE
        || narrowings > MOST_NARROWINGS
        || !Double.isFinite(proven.value())
        || proven.value() >= cutoff()) {
      return node;
    }
    Box narrow = new Fixing(relaxation, proven).narrowed(cutoff());
    effort.spend(60.0 * relaxation.segments().count());
    int[] lines =
        Arrays.stream(relaxation.segments().free())
            .filter(j -> narrow.min()[j] != box.min()[j] || narrow.max()[j] != box.max()[j])
            .toArray();
    narrowings += lines.length;
    closed = Math.min(closed, cutoff());
    TreeNode.Decision decision =
        new TreeNode.Narrowed(
            lines, Kernels.gather(narrow.min(), lines), Kernels.gather(narrow.max(), lines));
    return lines.length == 0 ? node : new TreeNode(node, decision, node.bound(), Double.NaN, 0);
  }

  private void branch(
      TreeNode parent, double bound, TreeNode.Decision first, TreeNode.Decision second) {
    if (!inFirstDive) {
      open.add(new TreeNode(parent, second, bound, relaxation.value(), ++nodes));
    }
    next = new TreeNode(parent, first, bound, relaxation.value(), ++nodes);
  }

  /** If the mix breaks a VaR limit, its worst open scenario is either excused or held. */
  private boolean branchOnScenario(TreeNode node, double bound, double[] mix) {
    for (int limit = 0; limit < relaxation.vars().size(); limit++) {
      VarCuts cuts = relaxation.vars().get(limit);
      for (int scenario : cuts.excess(mix)) {
        if (cuts.states()[scenario] == VarCuts.State.OPEN) {
          branch(
              node,
              bound,
              new TreeNode.OnScenario(limit, scenario, VarCuts.State.EXCUSED),
              new TreeNode.OnScenario(limit, scenario, VarCuts.State.HELD));
          return true;
        }
      }
    }
    return false;
  }

  private void round(double[] mix, List<Split> splits, DualBound proven) {
    for (double caution : CAUTIONS) {
      if (offer(Rounding.of(relaxation, mix, splits, proven, caution))) {
        return;
      }
    }
  }

  /** Returns whether the model allows the mix. */
  private boolean offer(double[] mix) {
    boolean counted = question.rules().counts().stream().allMatch(count -> count.allows(mix));
    double value = counted ? relaxation.judge(mix) : NONE;
    if (value < best) {
      best = value;
      bestMix = mix;
    }
    return value < NONE;
  }
}
