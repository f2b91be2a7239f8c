package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.jspecify.annotations.Nullable;

/**
 * Where the pages of one leaf in one row group lie.
 *
 * @param entries the values and nulls that the pages hold
 */
record Chunk(long start, long end, long entries, CompressionCodec codec, boolean encrypted) {

  /** Checks a chunk against the schema, its row group and the position of the footer. */
  static Chunk of(ColumnChunk chunk, Leaf leaf, long rows, long footerStart)
      throws FormatException {
    ColumnMetaData about = chunk.meta_data;
    require(about != null && !chunk.isSetFile_path(), "a column's pages are not in the file");
    require(
        about.type == leaf.type().physical() && about.path_in_schema.equals(leaf.path()),
        "a row group does not match the schema");
    require(
        leaf.maxRepetition() == 0 ? about.num_values == rows : about.num_values >= rows,
        "a column has the wrong number of rows");
    // Some writers give 0 as the offset of a dictionary that is absent.
    long dictionary = about.dictionary_page_offset;
    long start =
        dictionary > 0 && dictionary < about.data_page_offset ? dictionary : about.data_page_offset;
    long size = about.total_compressed_size;
    require(
        start >= 0 && size >= 0 && size <= footerStart - start,
        "a column's pages lie outside the file");
    return new Chunk(
        start, start + size, about.num_values, about.codec, chunk.isSetCrypto_metadata());
  }

  /** What keeps this package from reading the pages, or null. */
  @Nullable String unsupportedFeature() {
    if (encrypted) {
      return "encryption";
    }
    boolean lacking = codec == CompressionCodec.BROTLI || codec == CompressionCodec.LZO;
    return lacking ? codec + " compression" : null;
  }
}
