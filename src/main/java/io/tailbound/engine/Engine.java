package io.tailbound.engine;

import io.tailbound.layout.TableReader;
import io.tailbound.problem.ScenarioSource;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;

/** What reads a table's rows and runs scans on them. The rules that it follows are not its own. */
public interface Engine {
  /** What messages call a caller's Dataset or DataFrame. */
  String DATASET = "the scenario Dataset";

  /** Opens the table that the settings name. It reads no rows, beyond the first of a CSV file. */
  TableReader open(ScenarioSource source);

  /** Runs work that reads that table. An interrupt cancels it, and bad files are bad input. */
  <T> T reading(ScenarioSource source, Supplier<T> work);

  /** The answers of tasks 0 to count - 1, in that order. An interrupt cancels them. */
  <T extends Serializable> List<T> run(int count, Work<T> work);

  String sparkVersion();
}
