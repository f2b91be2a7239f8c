package io.tailbound.result;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a mix that was fitted to a table is expected to give on fresh scenarios from the same model.
 * Each figure differs from the table's by its optimism.
 *
 * @param capital the CVaR of the objective's limit
 * @param limits for each limit, the figure that its max caps: the VaR or the CVaR
 * @param material whether the optimism is over 1% of the objective, of the capital, or of the
 *     figure of a limit with a max
 * @param scenariosForSmallOptimism about how many scenarios would bring it under that; null unless
 *     it is material
 */
public record FreshFigures(
    double objective,
    double expectedResult,
    double capital,
    List<Double> limits,
    boolean material,
    @Nullable Long scenariosForSmallOptimism)
    implements Serializable {}
