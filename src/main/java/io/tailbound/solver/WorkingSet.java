package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.HingeTerm;
import io.tailbound.ascent.Term;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.Sample;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The rows of a tail's model that the ascent works on. They are drawn as a scan draws its sample:
 * all of those near the threshold, and importance-weighted ones from further away. The other rows
 * are assumed to keep their side, so they add only a linear term.
 */
final class WorkingSet {
  /** How densely rows beyond the cutoff are drawn. Rows cost less here than in a scan. */
  private static final double FAR_DENSITY = 0.7;

  /** The working set must agree with the model this closely, in scaled units. */
  private static final double AGREEMENT = 5e-11;

  /** Rows this close to the threshold, relative to the book's size, are always worked on. */
  private static final double TIED = 1e-9;

  private final TailRows model;
  private final TailRows.Quantile here;
  private final int[] rows;
  private final double[] weights;

  /**
   * How to draw the rows.
   *
   * @param budget about how many
   * @param weighting a relaxation takes only the nearest, each at its own weight
   */
  record Draw(int budget, Weighting weighting, SplittableRandom random) {}

  WorkingSet(TailRows model, double[] norms, TailRows.Quantile here, double size, Draw draw) {
    int budget = draw.budget;
    this.model = model;
    this.here = here;
    int count = norms.length;
    double[] given = model.weights();
    if (count <= budget + budget / 2) {
      rows = IntStream.range(0, count).toArray();
      weights = given;
      return;
    }
    double density = draw.weighting == Weighting.ESTIMATE ? FAR_DENSITY : 0;
    double unitWeight = Kernels.sum(model.rows().weights(), count) / count / density;
    int[] largest = model.rows().largest(here.ownLosses());
    double[] distances = distances(largest, norms, size);
    // A scenario is drawn as a whole, by the row that is nearest to a kink.
    double[] nearest = distances.clone();
    for (int row = 0; row < count; row++) {
      nearest[largest[row]] = Math.min(nearest[largest[row]], distances[row]);
    }
    double[] priorities = new double[count];
    int tied = 0;
    for (int row = 0; row < count; row++) {
      if (largest[row] != row) {
        priorities[row] = Double.MAX_VALUE;
      } else if (nearest[row] == 0) {
        tied++;
      } else {
        priorities[row] =
            nearest[row] * Math.min(1, (1 - draw.random.nextDouble()) * unitWeight / given[row]);
      }
    }
    double cutoff =
        Quickselect.smallest(priorities.clone(), count, Math.min(count - 1, tied + budget));
    rows =
        Kernels.where(
            count,
            row ->
                priorities[largest[row]] <= cutoff
                    && (largest[row] == row
                        || distances[row] <= Math.max(cutoff, nearest[largest[row]])));
    weights = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      double distance = nearest[largest[rows[k]]];
      weights[k] =
          distance <= cutoff
              ? given[rows[k]]
              : Math.max(given[rows[k]], unitWeight * distance / cutoff);
    }
  }

  /**
   * Each row's squared distance from its kink. That is the threshold, unless the row must first
   * pass a larger event of its scenario.
   */
  private double[] distances(int[] largest, double[] norms, double size) {
    double[] distances = new double[norms.length];
    for (int row = 0; row < distances.length; row++) {
      boolean behind = largest[row] != row && isAbove(largest[row]);
      double excess =
          here.ownLosses()[row] - (behind ? here.ownLosses()[largest[row]] : here.threshold());
      double norm = behind ? norms[row] + norms[largest[row]] : norms[row];
      distances[row] = Math.abs(excess) <= TIED * size ? 0 : excess * excess / norm;
    }
    return distances;
  }

  /** The scenario of each of its rows, if those are events; otherwise empty. */
  int[] groups() {
    Sample all = model.rows();
    return all.isOfEvents() ? Arrays.stream(rows).map(all::scenario).toArray() : new int[0];
  }

  private boolean isAbove(int row) {
    return here.losses()[row] > here.threshold();
  }

  int[] rows() {
    return rows;
  }

  /** The model of the tail that has only this set's rows. It is exact where the set was drawn. */
  TailRows asModel() {
    if (rows.length == model.rows().size()) {
      return model;
    }
    double[] outside = weightsAboveOutside();
    return new TailRows(
        model.rows().subset(rows),
        weights,
        model.sumsWith(outside),
        model.restWeight() + Kernels.sum(outside, outside.length),
        model.tailWeight(),
        model.slack());
  }

  /** The weight of each of its rows, as a share of the tail's. */
  double[] shares() {
    return Arrays.stream(weights).map(weight -> weight / model.tailWeight()).toArray();
  }

  /** For each row of the model, the weight above the threshold that this set does not stand for. */
  double[] weightsAboveOutside() {
    return weightsInTail(new double[rows.length]);
  }

  /** For each row of the model, its weight in the tail, given the share of each of this set's. */
  private double[] weightsInTail(double[] shares) {
    double[] inTail = new double[model.rows().size()];
    for (int row = 0; row < inTail.length; row++) {
      inTail[row] = isAbove(row) ? model.weights()[row] : 0;
    }
    for (int k = 0; k < rows.length; k++) {
      inTail[rows[k]] += weights[k] * (shares[k] - (isAbove(rows[k]) ? 1 : 0));
    }
    return inTail;
  }

  /**
   * Joins this set to the term that was made from its rows, whose values are in this unit.
   *
   * @param slopes gives every line's slope from the rows' weights in the tail
   */
  FigureModel.Block block(HingeTerm term, double unit, UnaryOperator<double[]> slopes) {
    return new FigureModel.Block() {
      @Override
      public Term term() {
        return term;
      }

      @Override
      public double[] duals() {
        return tailWeights(term.shares());
      }

      @Override
      public double[] slopes() {
        return slopes.apply(weightsInTail(term.shares()));
      }

      @Override
      public boolean multipliersHold() {
        double[] shares = term.shares();
        return term.multiplier() == 0
            || IntStream.range(0, rows.length).allMatch(k -> movesItsOwnWeight(k, shares[k]));
      }

      @Override
      public boolean agreesWith(double modelled) {
        BoundedCost cost = term.boundedCost();
        double most = term.value() + AGREEMENT * Math.max(1, Math.abs(term.value()));
        boolean worse =
            cost.at(modelled / unit) > cost.at(most)
                || cost.breach(modelled / unit) > cost.breach(most);
        return !worse || rows.length == model.rows().size();
      }

      @Override
      public double width() {
        double[] distances =
            Arrays.stream(rows)
                .filter(row -> here.losses()[row] == here.ownLosses()[row])
                .mapToDouble(row -> Math.abs(here.losses()[row] - here.threshold()) / unit)
                .toArray();
        int count = distances.length;
        return count == 0 ? 0 : Quickselect.smallest(distances, count, count / 2);
      }
    };
  }

  /** Whether a share takes no more weight across the threshold than its row has in the model. */
  private boolean movesItsOwnWeight(int k, double share) {
    double moved = weights[k] * (isAbove(rows[k]) ? 1 - share : share);
    return moved <= model.weights()[rows[k]] * (1 + 1e-12);
  }

  /**
   * How much of each kept row's weight the shares put in the tail. An importance-weighted row that
   * changes sides comes out with more than it has, or less than none, and then proves nothing.
   */
  private double[] tailWeights(double[] shares) {
    Sample sample = model.rows();
    double[] inTail = new double[sample.size()];
    for (int row = 0, k = 0; row < inTail.length; row++) {
      double atAnchor = sample.above()[row] ? 1 : 0;
      double side = isAbove(row) ? 1 : 0;
      double change = model.weights()[row] * (side - atAnchor);
      if (k < rows.length && rows[k] == row) {
        change += weights[k] * (shares[k] - side);
        k++;
      }
      inTail[row] = atAnchor * sample.weights()[row] + change;
    }
    return inTail;
  }
}
