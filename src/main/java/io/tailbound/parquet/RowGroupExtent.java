package io.tailbound.parquet;

/**
 * Where a row group lies in its file.
 *
 * @param firstRow how many rows of the file come before it
 * @param start the position of its first byte
 * @param bytes its size as stored
 */
public record RowGroupExtent(long firstRow, long rows, long start, long bytes) {}
