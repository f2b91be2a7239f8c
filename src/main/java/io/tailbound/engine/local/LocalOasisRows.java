package io.tailbound.engine.local;

import io.tailbound.engine.EventCells;
import io.tailbound.engine.EventSums;
import io.tailbound.engine.EventTag;
import io.tailbound.engine.LongCodes;
import io.tailbound.layout.EventColumns;
import io.tailbound.layout.OasisPeriods;
import io.tailbound.layout.OasisRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.source.Projection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads an Oasis table into the heap in one pass, which also counts its rows and their faults. */
final class LocalOasisRows implements OasisRows {
  /** About the heap that a period's or a summary's entry in a hash map takes, in bytes. */
  private static final int ENTRY_BYTES = 100;

  /** The same for a scenario's code. */
  private static final int CODE_BYTES = 32;

  private final HeapAllowance heap;
  private final EventCells events;

  /** The code among the events of each period and sample that has a loss. */
  private final LongCodes scenarioCodes = new LongCodes();

  /** Each SummaryId's code among the events, which is also its place in {@link #counts}. */
  private final Map<Long, Integer> codes = new HashMap<>();

  private final List<SummaryCounts> counts = new ArrayList<>();
  private final Map<Integer, PeriodWeights> weights = new HashMap<>();
  private List<@Nullable Object> faultyRow = List.of();

  /** Null unless events are read. */
  private final @Nullable BoxedEvents eventCodes;

  LocalOasisRows(LocalReader reader, Projection projection, @Nullable EventColumns columns) {
    heap = reader.roomForSums();
    events = new EventCells(heap::take, columns != null);
    eventCodes = columns == null ? null : new BoxedEvents(columns, heap);
    int keys = projection.keys().size();
    reader.forEachRow(
        projection,
        row -> {
          if (eventCodes == null) {
            add(row, 0);
          } else {
            add(row.subList(keys, row.size()), eventCodes.code(row.subList(0, keys)));
          }
        });
  }

  @Override
  public List<List<String>> eventLabels(int most) {
    return Objects.requireNonNull(eventCodes).labels(most);
  }

  @Override
  public List<SummaryCounts> countBySummary(int most) {
    return counts.stream().limit(most).toList();
  }

  @Override
  public List<@Nullable Object> faultyRow() {
    return faultyRow;
  }

  @Override
  public List<PeriodWeights> weightsByPeriod() {
    return List.copyOf(weights.values());
  }

  @Override
  public Runner sum(
      WideSchema schema,
      List<Long> summaries,
      OasisPeriods periods,
      int samples,
      boolean means,
      long rows) {
    int[] lineOf = new int[counts.size()];
    Arrays.fill(lineOf, -1);
    for (int line = 0; line < summaries.size(); line++) {
      Integer code = codes.get(summaries.get(line));
      if (code != null) {
        lineOf[code] = line;
      }
    }
    int[] scenarioOf = new int[scenarioCodes.size()];
    for (int code = 0; code < scenarioOf.length; code++) {
      int period = (int) (scenarioCodes.value(code) >>> Integer.SIZE);
      int sample = (int) scenarioCodes.value(code);
      scenarioOf[code] =
          means == (sample == MEAN) ? (period - 1) * samples + Math.max(0, sample - 1) : -1;
    }
    long scenarios = periods.count() * samples;
    double[] byPeriod = periods.weights().orElse(new double[0]);
    EventTag[] tags =
        eventCodes == null || schema.events() == null ? null : eventCodes.tags(schema.events());
    return new SummedRows(
            List.of(new EventSums.Part(events, scenarioOf, lineOf, tags)), scenarios, heap)
        .runner(
            schema, scenarios, samples, scenario -> byPeriod[(int) (scenario / samples)] / samples);
  }

  /** The row holds Period, SampleId, SummaryId, Loss and any PeriodWeight. */
  private void add(List<@Nullable Object> row, int event) {
    double period = number(row, 0);
    double sample = number(row, 1);
    double summary = number(row, 2);
    double loss = number(row, 3);
    boolean weighted = row.size() > 4;
    double weight = weighted ? number(row, 4) : Double.NaN;
    boolean sound =
        isPlaced(period, sample, summary, event)
            && (sample < MEAN || Double.isFinite(loss))
            && (!weighted || (weight >= 0 && Double.isFinite(weight)));
    boolean isLoss = sample >= MEAN && sample != 0;
    int code =
        count(
            new SummaryCounts(
                (long) summary,
                sound ? 0 : 1,
                isLoss ? 1 : 0,
                (long) period,
                (long) sample,
                weight,
                weight));
    if (!sound) {
      faultyRow = faultyRow.isEmpty() ? row : faultyRow;
      return;
    }
    if (weighted) {
      weigh((int) period, weight);
    }
    if (isLoss) {
      int known = scenarioCodes.size();
      events.add(scenarioCodes.code((int) period, (int) sample), code, event, loss);
      if (scenarioCodes.size() > known) {
        heap.take(CODE_BYTES);
      }
    }
  }

  private boolean isPlaced(double period, double sample, double summary, int event) {
    return period >= 1
        && isId(period)
        && isId(sample)
        && isId(summary)
        && (eventCodes == null || !eventCodes.isUnnamed(event));
  }

  /** Adds one row to its summary's counts, and returns that summary's code. */
  private int count(SummaryCounts row) {
    int code = codes.computeIfAbsent(row.id(), id -> counts.size());
    if (code == counts.size()) {
      heap.take(ENTRY_BYTES);
      counts.add(row);
    } else {
      counts.set(code, counts.get(code).plus(row));
    }
    return code;
  }

  private void weigh(int period, double weight) {
    PeriodWeights seen = weights.get(period);
    if (seen == null) {
      heap.take(ENTRY_BYTES);
      weights.put(period, new PeriodWeights(period, weight, weight));
    } else if (weight < seen.least() || weight > seen.most()) {
      weights.put(
          period,
          new PeriodWeights(period, Math.min(weight, seen.least()), Math.max(weight, seen.most())));
    }
  }

  private static boolean isId(double number) {
    return number % 1 == 0 && number <= Integer.MAX_VALUE;
  }

  private static double number(List<@Nullable Object> row, int column) {
    return row.get(column) instanceof Double number ? number : Double.NaN;
  }
}
