package io.tailbound.layout;

import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The sparse form that {@code prepare} writes: a row per scenario, with only its cells. */
final class SparseLayout {
  private SparseLayout() {}

  /** Of the problem's settings, the source has those that {@code prepare} has not applied. */
  static WideTable read(
      TableReader reader, ScenarioSource source, ScenarioSource settings, EventRequest request) {
    RawTable table = reader.table();
    if (!source.columns().isEmpty()
        || !source.exclude().isEmpty()
        || source.describeRows() != null) {
      throw table.refusal(
          "it was prepared in the sparse form, whose rows and lines cannot be chosen again. Prepare"
              + " it with these settings, or keep only path and values under scenarios.");
    }
    List<RawColumn> numbers =
        new ArrayList<>(table.columns().stream().filter(Prepared::isLine).toList());
    List<String> lines = numbers.isEmpty() ? List.of() : Prepared.lineNames(numbers.get(0));
    if (numbers.size() != 2
        || lines.isEmpty()
        || !numbers.stream().allMatch(column -> column.kind() == RawColumn.Kind.VECTOR)) {
      throw table.refusal(
          "it is marked as prepared in the sparse form, but does not have just one array of lines"
              + " and then one of values. Prepare it again, into an empty folder.");
    }
    LineChoice.requireWithinLimit(table, lines.size());
    Optional<RawColumn> weight =
        Optional.ofNullable(source.weight())
            .map(name -> table.require(name, "scenarios.weight"))
            .or(() -> Prepared.weight(table));
    if (weight.filter(column -> column.kind() != RawColumn.Kind.NUMBER).isPresent()) {
      throw table.refusal("scenarios.weight must name a column of numbers.");
    }
    Optional<RawColumn> period = Prepared.period(table);
    weight.ifPresent(numbers::add);
    period.ifPresent(numbers::add);
    Optional<RawColumn> events = Prepared.events(table).filter(column -> request.reads(true));
    if (events.isEmpty() && request.isNeeded()) {
      throw Prepared.lacksEvents(table, request);
    }
    if (events.filter(column -> column.kind() != RawColumn.Kind.OTHER).isPresent()) {
      throw table.refusal("its column of events does not hold bytes. Prepare it again.");
    }
    WideSchema schema =
        new WideSchema(
            table.name(),
            lines,
            weight.map(RawColumn::name).orElse(""),
            period.isPresent(),
            events
                .map(column -> PreparedEvents.read(reader, column, settings, request))
                .orElse(null));
    Projection projection = new Projection(events.stream().toList(), numbers, List.of(), null);
    return new WideTable(schema, reader.sparse(projection, schema), "sparse");
  }
}
