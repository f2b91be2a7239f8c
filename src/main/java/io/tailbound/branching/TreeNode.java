package io.tailbound.branching;

import io.tailbound.ascent.Box;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of the mixes: those of its parent that one more decision leaves.
 *
 * @param bound no mix in it is better
 * @param parentValue the objective of its parent's relaxation
 * @param number in the order of making, which breaks ties
 */
record TreeNode(
    @Nullable TreeNode parent,
    @Nullable Decision decision,
    double bound,
    double parentValue,
    long number) {

  sealed interface Decision permits OnLine, OnScenario, Narrowed {
    void apply(Box box, List<VarCuts> vars);
  }

  /** One side of a split. */
  record OnLine(Split split, boolean up) implements Decision {
    @Override
    public void apply(Box box, List<VarCuts> vars) {
      int line = split.line();
      if (up) {
        box.min()[line] = Math.max(box.min()[line], split.above());
      } else {
        box.max()[line] = Math.min(box.max()[line], split.below());
      }
    }
  }

  /** A scenario is held under a VaR limit, or excused from it. */
  record OnScenario(int limit, int scenario, VarCuts.State state) implements Decision {
    @Override
    public void apply(Box box, List<VarCuts> vars) {
      vars.get(limit).states()[scenario] = state;
    }
  }

  /** The bounds that {@link Fixing} has drawn in, for some lines. */
  record Narrowed(int[] lines, double[] min, double[] max) implements Decision {
    @Override
    public void apply(Box box, List<VarCuts> vars) {
      for (int k = 0; k < lines.length; k++) {
        box.min()[lines[k]] = Math.max(box.min()[lines[k]], min[k]);
        box.max()[lines[k]] = Math.min(box.max()[lines[k]], max[k]);
      }
    }
  }

  /** Gives a relaxation this node's decisions. Returns false if they leave no mix in the range. */
  boolean applyTo(Relaxation relaxation, Box range) {
    Box box = new Box(range.min().clone(), range.max().clone());
    for (TreeNode node = this; node != null; node = node.parent) {
      if (node.decision != null) {
        node.decision.apply(box, relaxation.vars());
      }
    }
    if (Arrays.stream(relaxation.segments().free()).anyMatch(j -> box.min()[j] > box.max()[j])) {
      return false;
    }
    return relaxation.narrowTo(box);
  }
}
