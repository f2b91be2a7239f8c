package io.tailbound.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;

/**
 * What the parser reports beside a row's values, or in place of them. A fault is noted and not
 * thrown, because {@code scenarios.filter} may yet drop its row, and because the reader of one
 * block does not know how many lines the file has in earlier blocks.
 *
 * @param block the byte of the file at which the block starts
 * @param line the line within the block, from 1
 * @param fault what is wrong, and the way out; empty at the end of a block
 */
public record CsvNote(Kind kind, String file, long block, long line, String fault) {
  /** Why a note was made. */
  public enum Kind {
    /** The row is refused unless the filter drops it. */
    BAD_CELL,
    /** The table is refused whatever the filter says. The block is read no further. */
    FATAL,
    /**
     * Nothing is wrong. The note's line is the block's last, so that the blocks can be added up.
     */
    BLOCK_END
  }

  /** The error for a fault, given how many lines its file has in earlier blocks. */
  public InputException refusal(long linesBefore) {
    String joint = fault.startsWith("column ") ? ", " : ": ";
    return new InputException(
        Credentials.hide(file) + ", line " + (linesBefore + line) + joint + fault);
  }
}
