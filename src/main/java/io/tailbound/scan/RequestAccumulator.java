package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Accumulates {@link ScanSums}. */
final class RequestAccumulator {
  private final AnchoredScan scan;
  private final Anchor anchor;
  private final int[] allLines;
  private final Map<Integer, TailAccumulator> tails = new TreeMap<>();
  private final Map<Integer, EventRows> eventRows = new TreeMap<>();
  private final @Nullable UtilityAccumulator utility;
  private final Moments moments;
  private final int[] usedTerms;

  /** For each tail of only some lines, the exposures with 0 for the others. */
  private final double[][] partExposures;

  /** Guesses at the means are taken off, so that a variance is no difference of large numbers. */
  private final double meanResult;

  private final double[] partMeans;
  private final boolean guidesOverview;
  private double[][] terms = new double[0][];
  private double[] results = new double[0];
  private double[] partResults = new double[0];

  record Part(
      Map<Integer, TailAccumulator.Part> tails,
      UtilityAccumulator.@Nullable Part utility,
      Moments moments)
      implements Serializable {}

  RequestAccumulator(
      AnchoredScan scan, ScanRequest request, int partitions, boolean guidesOverview) {
    this.scan = scan;
    this.guidesOverview = guidesOverview;
    anchor = request.anchor();
    allLines = IntStream.range(0, anchor.exposures().length).toArray();
    IntStream.Builder used = IntStream.builder().add(Moments.ONE).add(Moments.RESULT);
    if (anchor.tracksUtility()) {
      int capacity = scan.capacity(utilityBudget(request), partitions);
      utility =
          new UtilityAccumulator(
              scan.utility(),
              anchor.utilityFloor(),
              allLines.length,
              scan.quota(capacity, allLines.length));
      used.add(Moments.UTILITY_LOSS);
    } else {
      utility = null;
    }
    meanResult = scan.reference().expectedResult(anchor.exposures(), allLines);
    partMeans = new double[scan.tails().size()];
    partExposures = new double[partMeans.length][];
    for (int tail = 0; tail < scan.tails().size(); tail++) {
      TailSpec spec = scan.tails().get(tail);
      if (anchor.tracks(tail)) {
        partExposures[tail] = spec.only(anchor.exposures());
        partMeans[tail] =
            spec.usesEvents()
                ? 0
                : scan.reference().expectedResult(anchor.exposures(), spec.lines());
        tails.put(tail, new TailAccumulator(scan, tail, request, partitions));
        if (!spec.isWorstCase()) {
          used.add(Moments.FIRST_TAIL + tail);
        }
      }
    }
    usedTerms = used.build().toArray();
    moments = new Moments(scan.tails().size());
  }

  private static int utilityBudget(ScanRequest request) {
    return Math.min(request.budget(), UtilityAccumulator.MAX_ROWS);
  }

  void add(Batch batch, Workspace work) {
    if (results.length < batch.capacity()) {
      terms = new double[Moments.FIRST_TAIL + scan.tails().size()][batch.capacity()];
      results = new double[batch.capacity()];
      partResults = new double[batch.capacity()];
    }
    batch.combine(anchor.exposures(), results);
    Kernels.affine(-meanResult, 1, results, terms[Moments.RESULT], batch.size());
    if (utility != null) {
      utility.add(batch, results, work, terms[Moments.UTILITY_LOSS]);
    }
    tails.forEach((tail, accumulator) -> addTail(batch, work, tail, accumulator));
    moments.add(batch, terms, usedTerms);
  }

  private void addTail(Batch batch, Workspace work, int tail, TailAccumulator accumulator) {
    TailSpec spec = scan.tails().get(tail);
    double[] own = results;
    if (spec.usesEvents()) {
      EventRows events =
          eventRows.computeIfAbsent(
              tail, key -> new EventRows(spec, anchor.exposures(), scan.reference(), batch));
      events.read(batch);
      own = events.results();
      accumulator.add(events, work);
    } else {
      if (spec.lines().length < allLines.length) {
        batch.combine(partExposures[tail], partResults);
        own = partResults;
      }
      accumulator.add(batch, own, work);
    }
    if (spec.isWorstCase()) {
      return;
    }
    double[] term = terms[Moments.FIRST_TAIL + tail];
    if (spec.aboveMean()) {
      Kernels.affine(-partMeans[tail], 1, own, term, batch.size());
    } else {
      Arrays.fill(term, 0, batch.size(), 0);
    }
    double perTail = 1 / (1 - spec.alpha());
    for (int k = 0; k < accumulator.aboveCount(); k++) {
      int row = work.rows[k];
      double excess = -own[row] - anchor.thresholds()[tail];
      term[row] += excess * perTail;
      if (guidesOverview) {
        // Tails get about half of the overview, and most of that where their variance lies.
        double depth = excess / anchor.meanExcesses()[tail];
        work.importance[row] += (1 + depth * depth) * perTail / tails.size();
      }
    }
  }

  Part finish() {
    moments.closePeriod();
    Map<Integer, TailAccumulator.Part> parts = new TreeMap<>();
    tails.forEach((tail, accumulator) -> parts.put(tail, accumulator.finish()));
    return new Part(parts, utility == null ? null : utility.finish(), moments);
  }

  static ScanSums merge(
      AnchoredScan scan,
      ScanRequest request,
      List<Part> parts,
      ColumnStatistics statistics,
      Sample overview) {
    Anchor anchor = request.anchor();
    Map<Integer, TailSums> tails = new TreeMap<>();
    for (int tail : parts.get(0).tails.keySet()) {
      List<TailAccumulator.Part> own =
          parts.stream().map(part -> Objects.requireNonNull(part.tails.get(tail))).toList();
      tails.put(tail, TailAccumulator.merge(own, scan, request, tail, statistics));
    }
    List<UtilityAccumulator.Part> utilities =
        parts.stream().map(Part::utility).filter(Objects::nonNull).toList();
    UtilitySums utility =
        UtilityAccumulator.merge(
            utilities,
            anchor,
            scan.quota(utilityBudget(request), anchor.exposures().length),
            scan.meanWeight());
    Moments moments =
        Moments.merge(parts.stream().map(Part::moments).toList(), scan.tails().size());
    return new ScanSums(statistics, overview, tails, utility, anchor, moments);
  }
}
