package io.tailbound.result;

import java.util.List;

public final class Mix {
  private Mix() {}
  public native ObjectiveFigures objective();
  public native double expectedResult();
  public native double capital();
  public native double costs();
  public native Double returnOnCapital();
  public native List<LineFigures> lines();
  public native List<LimitFigures> limits();
  public native List<ConstraintFigures> constraints();
  public native ConstraintFigures turnover();
  public native ConstraintFigures minResult();
  public native List<Mix.ReturnPeriodLoss> exceedance();
  public native boolean exceedanceExact();

  public static final class ReturnPeriodLoss {
    private ReturnPeriodLoss() {}
    public native double returnPeriod();
    public native double loss();
  }
}
