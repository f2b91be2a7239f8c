/**
 * Views of a result: JSON and CSV for programs, text for a terminal, and HTML for a committee.
 *
 * <p>The last two lay out the same {@code Section}s, so that they cannot disagree. Nothing here
 * writes a file, and nothing here belongs to the public API.
 */
@NullMarked
package io.tailbound.report;

import org.jspecify.annotations.NullMarked;
