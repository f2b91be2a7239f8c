package io.tailbound.scan;

import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.List;

/** Turns a table's values into each line's result per unit: its premium, plus or less the value. */
public record ResultTable(ScenarioTable table, ResolvedProblem problem) implements ScenarioTable {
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
    double[] premiums = problem.lines().stream().mapToDouble(Line::premium).toArray();
    return table.run(new Priced<>(scan, premiums, problem.values() == Values.LOSSES ? -1 : 1));
  }

  private record Priced<P extends Serializable>(Scan<P> scan, double[] premiums, double sign)
      implements Scan<P> {
    @Override
    public boolean reads(int partition, int partitions) {
      return scan.reads(partition, partitions);
    }

    @Override
    public Accumulator<P> start(int partition, int partitions) {
      Accumulator<P> accumulator = scan.start(partition, partitions);
      return new Accumulator<>() {
        @Override
        public boolean add(Batch batch) {
          batch.shift(premiums, sign);
          return accumulator.add(batch);
        }

        @Override
        public P finish() {
          return accumulator.finish();
        }
      };
    }
  }
}
