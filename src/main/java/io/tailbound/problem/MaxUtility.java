package io.tailbound.problem;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Minimises costs - E U(result), for a concave utility U. */
public record MaxUtility(Utility utility) implements ObjectiveKind {
  static final String WORD = "max-utility";

  /** Without this check, a null from a Java caller would silently drop the utility's term. */
  public MaxUtility {
    Objects.requireNonNull(utility, "utility");
  }

  @Override
  public String word() {
    return WORD;
  }

  @Override
  public String figure(boolean hasCosts) {
    return hasCosts ? "expected utility after costs" : "expected utility";
  }

  @Override
  public Map<String, Object> utilitySettings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    if (utility instanceof ExponentialUtility exponential) {
      settings.put("kind", "exponential");
      settings.put("risk_aversion", exponential.riskAversion());
    } else if (utility instanceof PowerUtility power) {
      settings.put("kind", "power");
      settings.put("risk_aversion", power.riskAversion());
      settings.put("wealth", power.wealth());
    } else {
      settings.put("kind", "custom");
      settings.put("class", utility.getClass().getName());
    }
    return settings;
  }
}
