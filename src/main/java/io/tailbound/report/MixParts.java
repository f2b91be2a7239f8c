package io.tailbound.report;

import io.tailbound.result.FreshFigures;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Figures from the parts that a mix may lack. Each is null where its part is. */
final class MixParts {
  private MixParts() {}

  static Function<Mix, @Nullable Double> ofFresh(Function<FreshFigures, Double> figure) {
    return mix -> mix.fresh() == null ? null : figure.apply(mix.fresh());
  }

  /** An end of the objective's interval. */
  static Function<Mix, @Nullable Double> ofInterval(Function<Interval, Double> end) {
    return mix -> {
      Interval interval = mix.objective().interval();
      return interval == null ? null : end.apply(interval);
    };
  }
}
