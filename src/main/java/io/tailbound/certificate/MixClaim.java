package io.tailbound.certificate;

/**
 * A mix, with the figures that the solver claims for it.
 *
 * @param figures one for each criterion; ignored where the problem does not track it
 * @param thresholds for each criterion that is a CVaR, the VaR before any mean is taken off
 */
public record MixClaim(double[] exposures, double[] figures, double[] thresholds) {}
