package io.tailbound.engine.local;

import io.tailbound.engine.BlockSource;
import io.tailbound.engine.EventCells;
import io.tailbound.engine.EventCodes;
import io.tailbound.engine.EventSums;
import io.tailbound.engine.EventTag;
import io.tailbound.engine.LineTallies;
import io.tailbound.engine.LongTally;
import io.tailbound.engine.ScenarioOrder;
import io.tailbound.layout.LongRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a long table into the heap in one pass, which also counts its rows and their faults. */
final class LocalLongRows implements LongRows {
  /** About the heap that a thread's code of a scenario or a line takes, in bytes. */
  private static final int ENTRY_BYTES = 100;

  private final LongTally.Roles roles;
  private final List<BlockSource> sources;

  private final HeapAllowance heap;
  private final LineTallies tallies;
  private List<Read> parts = List.of();

  /** What one thread has read. */
  private record Read(LongTally tally, EventCells cells) {}

  LocalLongRows(LocalReader reader, Columns columns, @Nullable String filter) {
    roles = LongTally.Roles.of(columns);

    heap = reader.roomForSums();
    sources = reader.blocks(columns.projection(filter));
    tallies = new LineTallies(roles.watched());
  }

  @Override
  public List<LineCounts> countByLine(int most) {
    parts = Threads.map(sources.size(), index -> read(sources.get(index), most));
    parts.forEach(part -> tallies.plus(part.tally().tallies()));
    return tallies.counts(most);
  }

  @Override
  public boolean varies(int watched) {
    return tallies.varies(watched);
  }

  @Override
  public List<@Nullable Object> rowWith(Fault fault, @Nullable String line) {
    return tallies.rowWith(fault, line);
  }

  @Override
  public List<List<String>> eventLabels(int most) {
    return parts.stream()
        .flatMap(part -> Objects.requireNonNull(part.tally().events()).labels().stream())
        .distinct()
        .limit(most)
        .toList();
  }

  @Override
  public Runner sum(WideSchema schema, long rows, Function<Seen, LossFree> lossFree) {
    ScenarioOrder order =
        new ScenarioOrder(parts.stream().map(part -> part.tally().scenarios()).toList());
    LossFree absent = lossFree.apply(order.seen(schema.weighted()));
    Map<String, Integer> chosen = new HashMap<>();
    schema.lines().forEach(line -> chosen.put(line, chosen.size()));
    List<EventSums.Part> events = new ArrayList<>();
    for (Read part : parts) {
      LineTallies lines = part.tally().tallies();
      int[] lineOf =
          IntStream.range(0, lines.lines())
              .map(code -> chosen.getOrDefault(lines.name(code), -1))
              .toArray();
      EventCodes codes = part.tally().events();
      EventTag[] tags =
          codes == null || schema.events() == null ? null : codes.tags(schema.events());
      events.add(new EventSums.Part(part.cells(), order.numbers(events.size()), lineOf, tags));
    }
    double[] weights = order.weights();
    return new SummedRows(events, weights.length, heap)
        .runner(
            schema,
            weights.length + absent.scenarios(),
            1,
            scenario -> scenario < weights.length ? weights[(int) scenario] : absent.weight());
  }

  /** Stops early at so many lines, since the table is then refused. */
  private Read read(BlockSource source, int mostLines) {
    EventCells cells = new EventCells(heap::take, roles.events() != null);
    LongTally tally = new LongTally(roles, source.block(), cells);
    EventCodes codes = tally.events();
    long[] taken = {0};
    source.read(
        () -> {
          Threads.stopIfInterrupted();
          tally.add();
          long entries = (long) tally.scenarios().size() + tally.tallies().lines();
          long now =
              ENTRY_BYTES * entries
                  + (codes == null ? 0 : (long) EventCodes.BYTES_EACH * codes.size());
          heap.take(now - taken[0]);
          taken[0] = now;
          return tally.tallies().lines() < mostLines;
        });
    return new Read(tally, cells);
  }
}
