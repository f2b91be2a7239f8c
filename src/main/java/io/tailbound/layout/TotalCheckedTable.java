package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.Values;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import io.tailbound.storage.FileEntry;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table whose first whole scan also looks for unlabelled totals, sentinels and wrong signs, so
 * that finding them costs no pass of its own.
 */
public final class TotalCheckedTable implements ScenarioTable {
  /** Parquet of more bytes is not from a spreadsheet, so no time is spent on a row of totals. */
  private static final long MOST_SUMMED_BYTES = 1L << 28;

  /** About this many values are profiled, in equal shares from the start of each partition. */
  private static final long PROFILED_VALUES = 1L << 23;

  /** In fewer rows, the signs tell nothing. */
  private static final int LEAST_ROWS_FOR_SIGNS = 20;

  private final WideTable table;
  private final RawTable raw;
  private final ReadLog log;
  private final Set<String> confirmed;
  private final boolean sumsRows;
  private final boolean prepared;
  private @Nullable Values values;
  private boolean cleared;

  public TotalCheckedTable(WideTable table, TableReader reader, ScenarioSource source) {
    this.table = table;
    raw = reader.table();
    log = reader.log();
    confirmed =
        Stream.concat(source.columns().stream(), source.named().stream())
            .map(Names::key)
            .collect(Collectors.toSet());
    long bytes = raw.files().stream().mapToLong(FileEntry::bytes).sum();
    // A prepared table was checked for totals when it was written.
    prepared = raw.columns().stream().anyMatch(Prepared::isLine);
    sumsRows =
        !prepared
            && table.layout().equals("wide")
            && (raw.isParsed() || bytes <= MOST_SUMMED_BYTES);
  }

  /** Says what the values are taken to be, so that their signs are judged too. */
  public void expect(Values expected) {
    values = expected;
  }

  @Override
  public List<String> lines() {
    return table.schema().lines();
  }

  @Override
  public String name() {
    return raw.name();
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    return cleared ? table.runner().run(scan) : watch(scan);
  }

  /** Runs the scan with sums beside it. A pilot reads only some rows, so it settles nothing. */
  private <P extends Serializable> List<P> watch(Scan<P> scan) {
    List<Watched<P>> parts = table.runner().run(new Watch<>(scan, lines().size(), sumsRows));
    if (!parts.isEmpty() && parts.stream().allMatch(p -> p.toTheEnd() && p.of() == parts.size())) {
      if (!prepared) {
        judge(parts.stream().map(Watched::sums).toList());
      }
      ValueProfile profile =
          ValueProfile.merged(lines().size(), parts.stream().map(Watched::profile).toList());
      profile.sentinelWarning(lines()).ifPresent(log::warn);
      if (values != null
          && parts.stream().mapToLong(p -> p.sums().rows).sum() >= LEAST_ROWS_FOR_SIGNS) {
        profile.signWarning(values).ifPresent(log::warn);
      }
      cleared = true;
    }
    return parts.stream().map(Watched::part).toList();
  }

  private void judge(List<ColumnSums> parts) {
    List<String> totals = unconfirmed(TotalDetector.columns(parts));
    if (!totals.isEmpty()) {
      throw raw.refusal(
          Names.quote(totals.get(0))
              + " is the sum of the other lines, so it looks like a total. List it under"
              + " scenarios.exclude, or if it is a line, name it under scenarios.columns or lines.");
    }
    Optional<double[]> row = TotalDetector.row(parts);
    if (row.isPresent()) {
      throw raw.refusal(
          ("the row with %s in %s is the sum of the other rows, so it looks like a total."
                  + " Delete it, or leave it out with scenarios.filter.")
              .formatted(Numbers.show(row.get()[0]), Names.quote(lines().get(0))));
    }
    List<String> counters = unconfirmed(TotalDetector.counters(parts));
    if (!counters.isEmpty() && lines().size() > 1) {
      log.warn(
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
  private record Watched<P>(P part, ColumnSums sums, ValueProfile profile, boolean toTheEnd, int of)
      implements Serializable {}

  private record Watch<P extends Serializable>(Scan<P> scan, int lines, boolean sumsRows)
      implements Scan<Watched<P>> {
    @Override
    public boolean reads(int partition, int partitions) {
      return scan.reads(partition, partitions);
    }

    @Override
    public Accumulator<Watched<P>> start(int partition, int partitions) {
      Accumulator<P> accumulator = scan.start(partition, partitions);
      ColumnSums sums = new ColumnSums(lines, sumsRows);
      ValueProfile profile = new ValueProfile(lines);
      return new Accumulator<>() {
        private boolean wantsMore = true;

        @Override
        public boolean add(Batch batch) {
          // These come first, since the accumulator may overwrite the batch.
          if (sums.held <= PROFILED_VALUES / partitions) {
            profile.add(batch);
          }
          sums.add(batch);
          wantsMore = accumulator.add(batch);
          return wantsMore;
        }

        @Override
        public Watched<P> finish() {
          return new Watched<>(accumulator.finish(), sums, profile, wantsMore, partitions);
        }
      };
    }
  }
}
