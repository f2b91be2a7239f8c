package io.tailbound.spark.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.SparkFiles.Entry;
import io.tailbound.spark.source.Plans;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table whose first whole scan also looks for unlabelled totals, so that finding them costs no
 * pass of its own.
 */
public final class WatchedTable implements ScenarioTable {
  /** Larger Parquet does not come from a spreadsheet, and its scans are left at full speed. */
  private static final long MOST_SUMMED_BYTES = 1L << 28;

  private final ScenarioTable table;
  private final Reading reading;
  private final Set<String> confirmed;
  private final @Nullable String filter;
  private final boolean sumsRows;
  private boolean cleared;

  public WatchedTable(
      ScenarioTable table, RawTable raw, Shaped shaped, ScenarioSource source, Reading reading) {
    this.table = table;
    this.reading = reading;
    filter = source.filter();
    confirmed =
        Stream.concat(source.columns().stream(), source.named().stream())
            .map(Names::key)
            .collect(Collectors.toSet());
    long bytes = raw.files().stream().mapToLong(Entry::bytes).sum();
    sumsRows =
        shaped.layout().equals("wide")
            && (raw.format().equals("csv") || bytes <= MOST_SUMMED_BYTES);
    // A prepared table was watched when it was written.
    cleared = raw.columns().stream().anyMatch(Prepared::isLine);
  }

  @Override
  public List<String> lines() {
    return table.lines();
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    return Plans.filtered(name(), filter, () -> cleared ? table.run(scan) : watch(scan));
  }

  private <P extends Serializable> List<P> watch(Scan<P> scan) {
    List<Watched<P>> parts = table.run(new Watch<>(scan, lines().size(), sumsRows));
    if (!parts.isEmpty() && parts.stream().allMatch(p -> p.toTheEnd() && p.of() == parts.size())) {
      judge(parts.stream().map(Watched::sums).toList());
      cleared = true;
    }
    return parts.stream().map(Watched::part).toList();
  }

  private void judge(List<Sums> parts) {
    List<String> totals = unconfirmed(Totals.columns(parts));
    if (!totals.isEmpty()) {
      throw new InputException(
          ("%s: %s is the sum of the other lines, so it looks like a total. List it under"
                  + " scenarios.exclude, or if it is a line, name it under scenarios.columns or lines.")
              .formatted(name(), Names.quote(totals.get(0))));
    }
    Totals.row(parts)
        .ifPresent(
            row -> {
              throw new InputException(
                  ("%s: the row with %s in %s is the sum of the other rows, so it looks like a total."
                          + " Delete it, or leave it out with scenarios.filter.")
                      .formatted(name(), Numbers.show(row[0]), Names.quote(lines().get(0))));
            });
    List<String> counters = unconfirmed(Totals.counters(parts));
    if (!counters.isEmpty() && lines().size() > 1) {
      reading.warn(
          "%s rises by 1 from row to row, but is taken as a line. If it numbers the scenarios, list"
                  .formatted(Names.list(counters))
              + " it under scenarios.exclude.");
    }
  }

  private List<String> unconfirmed(List<Integer> lines) {
    return lines.stream()
        .map(lines()::get)
        .filter(line -> !confirmed.contains(Names.key(line)))
        .toList();
  }

  /**
   * A scan's own part, and what was seen beside it.
   *
   * @param of how many partitions the table has
   */
  private record Watched<P>(P part, Sums sums, boolean toTheEnd, int of) implements Serializable {}

  private record Watch<P extends Serializable>(Scan<P> scan, int lines, boolean sumsRows)
      implements Scan<Watched<P>> {
    @Override
    public boolean reads(int partition, int partitions) {
      return scan.reads(partition, partitions);
    }

    @Override
    public Accumulator<Watched<P>> start(int partition, int partitions) {
      Accumulator<P> accumulator = scan.start(partition, partitions);
      Sums sums = new Sums(lines, sumsRows);
      return new Accumulator<>() {
        private boolean wantsMore = true;

        @Override
        public boolean add(Batch batch) {
          sums.add(batch); // first, since the accumulator may overwrite the batch
          wantsMore = accumulator.add(batch);
          return wantsMore;
        }

        @Override
        public Watched<P> finish() {
          return new Watched<>(accumulator.finish(), sums, wantsMore, partitions);
        }
      };
    }
  }
}
