package io.tailbound.solver;

import io.tailbound.ascent.Term;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the driver knows of one figure after a scan. */
interface FigureModel {
  /** The figure of a mix on the whole table, or null if the scan does not determine it. */
  @Nullable ExactFigure exact(double[] exposures);

  /** The model's figure of a mix, which is exact at the anchor and approximate elsewhere. */
  Modelled at(double[] exposures, Weighting weighting);

  /** A figure as the model has it at one mix. */
  interface Modelled {
    double value();

    /** Gives the figure's tangent at any mix. It may be rough away from this one, to be quick. */
    Function<double[], Tangent> tangents();

    /** The figure as a term of the ascent, built around this mix. */
    Block block(ScaledProgram.Slot slot);
  }

  /** A term of the ascent, and the way back from it to the model. */
  interface Block {
    Term term();

    /** The dual variables that the term has reached, as the figure's minorant takes them. */
    double[] duals();

    /** The figure's slope in every line, working or held, that those dual variables give. */
    double[] slopes();

    /** Whether the term's multipliers also hold for the rows that it leaves out. */
    default boolean multipliersHold() {
      return true;
    }

    /** Whether the term's cost and breach are those of this value of the model's figure. */
    default boolean agreesWith(double modelled) {
      return true;
    }

    /** How far the term's rows typically lie from their kinks, in scaled units. */
    default double width() {
      return 0;
    }
  }
}
