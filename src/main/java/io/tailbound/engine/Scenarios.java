package io.tailbound.engine;

import io.tailbound.input.Credentials;
import io.tailbound.layout.EventRequest;
import io.tailbound.layout.TableReader;
import io.tailbound.layout.TotalCheckedTable;
import io.tailbound.layout.WideTable;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.Values;
import io.tailbound.result.Provenance;
import io.tailbound.storage.PassingFault;
import io.tailbound.table.ScenarioTable;

/** A source of any format and layout, opened as one wide table. Closing it drops any copies. */
public final class Scenarios implements AutoCloseable {
  final ScenarioSource source;
  final TableReader reader;
  final WideTable wide;
  private final Engine engine;
  private final TotalCheckedTable table;

  private Scenarios(Engine engine, ScenarioSource source, EventRequest events, TableReader reader) {
    this.engine = engine;
    this.source = source;
    this.reader = reader;
    wide = engine.reading(source, () -> WideTable.read(reader, source, events));
    table = new TotalCheckedTable(wide, reader, source);
  }

  /** Opens a source for its scenarios' sums alone. */
  public static Scenarios open(Engine engine, ScenarioSource source) {
    return open(engine, source, EventRequest.NONE);
  }

  /** Opens a problem's source, with its events if a limit needs them. */
  public static Scenarios open(Engine engine, Problem problem) {
    return open(engine, problem.source(), EventRequest.of(problem));
  }

  /** Opens a source, and starts again if its storage fails in passing. */
  static Scenarios open(Engine engine, ScenarioSource source, EventRequest events) {
    return PassingFault.retrying("read", "the scenarios", () -> openOnce(engine, source, events));
  }

  private static Scenarios openOnce(Engine engine, ScenarioSource source, EventRequest events) {
    TableReader reader = engine.reading(source, () -> engine.open(source));
    try {
      return new Scenarios(engine, source, events, reader);
    } catch (Throwable failure) {
      reader.close();
      throw failure;
    }
  }

  public ScenarioTable table() {
    return table;
  }

  /** Says what the problem takes the values to be, so that the first scan can judge their signs. */
  public void expect(Values values) {
    table.expect(values);
  }

  /** Adds to the warnings of {@link #provenance}. */
  public void warn(String warning) {
    reader.log().warn(warning);
  }

  /** What was read. Ask after the scans, since the first of them may add a warning. */
  public Provenance provenance() {
    String filter = source.describeRows();
    return new Provenance(
        reader.table().name(),
        reader.table().format(),
        wide.layout(),
        filter == null ? null : Credentials.hide(filter),
        wide.schema().weighted() ? wide.schema().weight() : null,
        wide.runner().name(),
        reader.log().leftOut(),
        reader.log().scans(),
        reader.log().warnings(),
        Versions.tailbound(),
        engine.sparkVersion());
  }

  /** Whether the values are losses whatever the problem file says, as those of Oasis are. */
  public boolean alwaysLosses() {
    return wide.alwaysLosses();
  }

  @Override
  public void close() {
    reader.close();
  }
}
