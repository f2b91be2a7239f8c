package io.tailbound.study;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.simulation.LineProfile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code study}. Every list with an entry per line is in the lines' order.
 *
 * @param source the study file, with no credentials
 * @param copula the dependence between the lines, in words
 * @param lines each line's law, and its figures when held alone
 * @param truth null where the true problem has no optimum
 * @param slope of the log sd of the objective against the log size; null unless two sizes have an
 *     sd above 0
 * @param exposureSlopes the same for each line's exposure
 * @param sizes by rising number of rows
 * @param replications every run, failed ones too, by size and then by run
 */
public record StudyResult(
    String source,
    long seed,
    String copula,
    List<LineProfile> lines,
    ResolvedProblem problem,
    @Nullable Truth truth,
    @Nullable Double slope,
    List<@Nullable Double> exposureSlopes,
    List<SizeFigures> sizes,
    List<Replication> replications,
    double seconds,
    List<String> warnings,
    String tailboundVersion,
    String sparkVersion) {}
