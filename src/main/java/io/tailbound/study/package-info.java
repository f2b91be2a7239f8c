/**
 * Studies of how the optimum of a sample converges to the optimum under the model.
 *
 * <p>A {@link io.tailbound.study.Study} names a population, a problem and some sample sizes. The
 * population is a model of laws, or a scenario table. At each size, {@link
 * io.tailbound.study.Studies} draws many tables from it and solves the problem on each. One such
 * draw and solve is a replication, which the files call a run. The runs are compared with the
 * truth, which is the optimum under the population itself.
 *
 * <p>"The paper" in this package is Lelong, Maume-Deschamps and Thevenot (2026), which
 * docs/paper.md cites in full.
 */
@NullMarked
package io.tailbound.study;

import org.jspecify.annotations.NullMarked;
