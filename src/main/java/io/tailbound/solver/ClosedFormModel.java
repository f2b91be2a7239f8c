package io.tailbound.solver;

import io.tailbound.ascent.HingeTerm;
import io.tailbound.ascent.Hinges;
import io.tailbound.canonical.ClosedFormFigure;
import io.tailbound.scan.ColumnStatistics;
import java.util.function.Function;

/** The model of a figure that needs no scenarios, which is the figure itself. */
record ClosedFormModel(ClosedFormFigure figure, ColumnStatistics statistics)
    implements FigureModel {
  @Override
  public ExactFigure exact(double[] exposures) {
    return ExactFigure.of(figure.at(exposures, statistics), figure.gradient(exposures, statistics));
  }

  @Override
  public Modelled at(double[] exposures, Weighting weighting) {
    return new Modelled() {
      @Override
      public double value() {
        return figure.at(exposures, statistics);
      }

      @Override
      public Function<double[], Tangent> tangents() {
        return mix ->
            Tangent.through(mix, figure.at(mix, statistics), figure.gradient(mix, statistics));
      }

      @Override
      public Block block(ScaledProgram.Slot slot) {
        Hinges hinges = figure.hinges(slot.lines(), slot.exposureUnits(), slot.unit(), statistics);
        return new Shares(slot.term(hinges), figure.gradient(exposures, statistics));
      }
    };
  }

  /** A figure with hinges has other slopes on their kinks, which {@link LinePrices} allows for. */
  private record Shares(HingeTerm term, double[] slopes) implements Block {
    @Override
    public double[] duals() {
      return term.shares();
    }
  }
}
