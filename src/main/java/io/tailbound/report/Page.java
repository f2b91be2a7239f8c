package io.tailbound.report;

import io.tailbound.result.Status;
import java.util.List;

/**
 * What report.html says, before it is HTML.
 *
 * @param subject the kind of report, such as "Best mix"
 * @param verdict a word or two on how the run ended
 * @param headline the decision, in one sentence
 * @param lead the sentences that support it
 * @param decision what changes, what that gains, what binds and how sure it is; may be empty
 */
record Page(
    String subject,
    String verdict,
    Tone tone,
    String headline,
    List<String> lead,
    List<Block.Fact> decision,
    List<KeyFigure> keyFigures,
    List<Section> sections) {

  /** The colour of the verdict. */
  enum Tone {
    GOOD,
    CAUTION,
    BAD;

    static Tone of(Status status) {
      return switch (status) {
        case OPTIMAL, EVALUATED -> GOOD;
        case FEASIBLE, STOPPED -> CAUTION;
        case INFEASIBLE, UNBOUNDED -> BAD;
      };
    }
  }

  /** A figure in large type, with a remark under it. */
  record KeyFigure(String label, String value, String remark) {}
}
