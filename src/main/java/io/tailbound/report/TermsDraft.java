package io.tailbound.report;

import io.tailbound.engine.Init;
import io.tailbound.engine.Init.LineMean;
import java.util.List;

/**
 * The terms file that init starts: each line's name and mean, with its settings left to fill in.
 */
public final class TermsDraft {
  private TermsDraft() {}

  public static String csv(Init.Draft draft) {
    Csv<LineMean> csv =
        new Csv<LineMean>()
            .column("name", LineMean::name)
            .column(draft.losses() ? "mean_loss" : "mean_result", LineMean::mean);
    List.of("premium", "min", "max", "current").forEach(setting -> csv.column(setting, line -> ""));
    return csv.write(draft.terms());
  }
}
