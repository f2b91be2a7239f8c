/**
 * Views of a result: JSON and CSV for programs, a workbook, text for a terminal, and HTML for a
 * committee.
 *
 * <p>The terminal text and the HTML are built from the same {@code Section}s, so they cannot
 * disagree. A section is a heading over {@code Block}s of plain text, tables and charts, which
 * {@code Terminal} and {@code Html} each lay out. Nothing here writes a file, and nothing here
 * belongs to the public API.
 */
@NullMarked
package io.tailbound.report;

import org.jspecify.annotations.NullMarked;
