package io.tailbound.report;

import io.tailbound.result.Relief;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Why a problem has no optimum, and what would give it one. */
final class ConflictSections {
  private static final int RELIEF_DIGITS = 7;

  private ConflictSections() {}

  static Section conflict(Result result) {
    List<String> names = result.conflict();
    if (names.isEmpty()) {
      return Section.NONE;
    }
    String title =
        result.status() == Status.UNBOUNDED
            ? "Lines that grow without end"
            : names.size() == 1 ? "What cannot hold" : "What cannot hold together";
    return Section.alert(
        title,
        names.size() > LineTable.LONGEST
            ? Block.text(Phrases.list(names) + ". result.json names them all.")
            : new Block.Items(names));
  }

  static Section reliefs(Result result) {
    if (result.reliefs().isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        result.reliefs().size() == 1
            ? "This change ends the conflict"
            : "Any one of these changes ends the conflict",
        Table.over(result.reliefs())
            .text("Name", Relief::name)
            .text("Change", relief -> (raises(relief) ? "raise " : "lower ") + relief.side())
            .figure("From", relief -> Digits.whole(relief.given()))
            .figure("To", ConflictSections::needed)
            .build());
  }

  private static boolean raises(Relief relief) {
    return relief.needed() > relief.given();
  }

  /**
   * The needed value, rounded away from the given one. Rounding to the nearest could print a value
   * that just fails to end the conflict when the user types it in.
   */
  private static String needed(Relief relief) {
    if (!Digits.present(relief.needed())) {
      return "none";
    }
    RoundingMode outwards = raises(relief) ? RoundingMode.CEILING : RoundingMode.FLOOR;
    BigDecimal needed = Decimals.shortest(relief.needed());
    return Digits.whole(needed.round(new MathContext(RELIEF_DIGITS, outwards)).doubleValue());
  }
}
