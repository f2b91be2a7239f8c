package io.tailbound.source;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the footers of all a Parquet table's parts. Spark itself reads just one. */
public final class PartFooters {
  private PartFooters() {}

  /**
   * Refuses a damaged part among sound ones. If no footer could be read, the files may be in reach
   * of the engine's own reader only, so this returns none and leaves them to it.
   */
  public static List<PartFooter> requireReadable(List<PartFooter> footers) {
    if (footers.stream().noneMatch(PartFooter::readable)) {
      return List.of();
    }
    for (PartFooter footer : footers) {
      if (!footer.readable()) {
        throw new InputException(Credentials.hide(footer.file()) + ": " + footer.fault());
      }
    }
    return footers;
  }

  /** Refuses parts whose columns differ. */
  public static void requireAlike(String table, List<PartFooter> distinct) {
    if (distinct.size() > 1) {
      PartFooter first = distinct.get(0);
      PartFooter second = distinct.get(1);
      String difference =
          first.differenceFrom(second).or(() -> second.differenceFrom(first)).orElseThrow();
      throw new InputException(
          Credentials.hide(
              "%s: the parts differ: %s. Write them all with the same columns."
                  .formatted(table, difference)));
    }
  }

  /** The first footer for each distinct set of columns and types. */
  public static List<PartFooter> firstOfEach(Iterator<PartFooter> footers) {
    Map<Map<String, String>, PartFooter> first = new LinkedHashMap<>();
    footers.forEachRemaining(footer -> first.putIfAbsent(footer.types(), footer));
    return List.copyOf(first.values());
  }

  /** The columns of the row index, from what pandas stores in a footer under its own name. */
  public static List<String> pandasIndex(@Nullable String json) {
    if (json == null) {
      return List.of();
    }
    try {
      return JsonParser.parseString(json)
          .getAsJsonObject()
          .getAsJsonArray("index_columns")
          .asList()
          .stream()
          .filter(JsonElement::isJsonPrimitive)
          .map(JsonElement::getAsString)
          .toList();
    } catch (RuntimeException notAsPandasWritesIt) {
      return List.of();
    }
  }
}
