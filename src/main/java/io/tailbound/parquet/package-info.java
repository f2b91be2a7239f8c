/**
 * Reads Parquet columns into primitive arrays, with no Spark or Hadoop.
 *
 * <pre>{@code
 * try (ParquetInput input = LocalInput.open(path)) {
 *   ParquetFooter footer = ParquetFooter.read(input); // once, for all threads and scans
 *   ReadBuffers buffers = new ReadBuffers(); // once for each thread
 *   try (RowGroupReader group = RowGroupReader.open(input, footer, 0, buffers)) {
 *     DoubleCursor loss = group.doubles(footer.columns().get(2));
 *     int nulls = loss.read(values, 0, rows);
 *   }
 * }
 * }</pre>
 *
 * <p>Libraries parse the footer and the page headers, decompress the pages and decode delta
 * packing. This package decodes plain and dictionary pages in bulk, and rewrites every other
 * encoding as plain. A cursor holds one page and one dictionary at a time.
 *
 * <p>Every size in a file is checked before memory is set aside for it, and every page checksum is
 * verified. A file that is corrupt, changes or vanishes gives an {@link
 * io.tailbound.input.InputException} that names it. The format is that of
 * https://parquet.apache.org/docs/file-format/.
 */
@NullMarked
package io.tailbound.parquet;

import org.jspecify.annotations.NullMarked;
