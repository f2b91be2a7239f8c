package io.tailbound.engine;

import io.tailbound.layout.TableReader;
import io.tailbound.problem.ScenarioSource;
import java.util.function.Supplier;

/** What reads a table's rows and runs scans on them. The rules that it follows are not its own. */
public interface Engine {
  /** Opens the table that the settings name. It reads no rows, beyond the first of a CSV file. */
  TableReader open(ScenarioSource source);

  /** Runs work that reads that table. An interrupt cancels it, and bad files are bad input. */
  <T> T reading(ScenarioSource source, Supplier<T> work);

  String sparkVersion();
}
