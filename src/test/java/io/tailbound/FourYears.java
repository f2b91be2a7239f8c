package io.tailbound;

/**
 * A table small enough to solve by hand. At alpha 0.75 the CVaR is the worst year's loss. Wind
 * earns 2 and loses 4 at worst; quake earns 1 and loses 2 at worst, in another year. With a limit
 * of 12 and both lines in the book, 4w - 2q = 12 and 2q - 2w = 12 give w = 12 and q = 18.
 */
public final class FourYears {
  public static final String CSV = "wind,quake\n-4,2\n2,-2\n5,2\n5,2\n";
  public static final String LIMITS = "limits: [{name: capital, alpha: 0.75, max: 12}]\n";
  public static final double WIND = 12;
  public static final double QUAKE = 18;
  public static final double EXPECTED_RESULT = 42;

  private FourYears() {}
}
