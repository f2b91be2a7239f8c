package io.tailbound.solver;

import io.tailbound.ascent.HingeTerm;
import io.tailbound.canonical.ClosedFormFigure;
import io.tailbound.scan.ColumnStatistics;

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
      public Block block(ScaledProgram.Slot slot) {
        return new Shares(slot.term(figure.hinges(slot.exposureUnits(), slot.unit(), statistics)));
      }
    };
  }

  private record Shares(HingeTerm term) implements Block {
    @Override
    public double[] duals() {
      return term.shares();
    }
  }
}
