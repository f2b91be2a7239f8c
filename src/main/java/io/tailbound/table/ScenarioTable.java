package io.tailbound.table;

import java.io.Serializable;
import java.util.List;

/** A wide table of scenarios: one finite number for each scenario and line. */
public interface ScenarioTable {
  List<String> lines();

  /**
   * Runs a pass. Returns a part for each partition that it reads, empty ones too, in partition
   * order. The same table gives the same partitions and row order each time.
   */
  <P extends Serializable> List<P> run(Scan<P> scan);

  /** Names the table in a message, with no credentials. */
  String name();
}
