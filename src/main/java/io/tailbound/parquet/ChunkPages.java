package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;
import static io.tailbound.parquet.FormatException.requireChecksums;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/** Walks the pages of a column chunk, and verifies and decompresses those that are asked for. */
final class ChunkPages {
  /** Enough for a page header, unless it has long statistics. */
  private static final int HEADER_BYTES = 512;

  /**
   * A page that has been found but not read.
   *
   * @param body the position of the bytes after its header
   */
  record Page(PageHeader header, long body) {
    /** The bytes of the page once it is decompressed. */
    int size() {
      return header.uncompressed_page_size;
    }

    boolean isVersion2() {
      return header.type == PageType.DATA_PAGE_V2;
    }

    /** The values and nulls of a data page. */
    int entries() {
      return isVersion2()
          ? header.data_page_header_v2.num_values
          : header.data_page_header.num_values;
    }
  }

  private final ParquetInput input;
  private final Chunk chunk;
  private final FileWindow window;
  private final PageBuffer spare;
  private long position;
  private long entriesLeft;
  private @Nullable Page upcoming;
  private @Nullable Page dictionary;

  ChunkPages(ParquetInput input, Chunk chunk, ReadBuffers buffers) {
    this.input = input;
    this.chunk = chunk;
    window = input.readAhead() > 0 ? new FileWindow() : buffers.window;
    spare = buffers.spare;
    position = chunk.start();
    entriesLeft = chunk.entries();
  }

  /** Moves to the next data page that has entries. */
  Page next() throws IOException {
    Page page = upcoming == null ? find() : upcoming;
    upcoming = null;
    return page;
  }

  /** The dictionary page, which comes before the data pages. */
  Page dictionary() throws FormatException {
    if (dictionary == null) {
      throw new FormatException("the dictionary is missing");
    }
    return dictionary;
  }

  /** Reads a page to the start of a buffer. */
  ByteBuffer read(Page page, PageBuffer into) throws IOException {
    PageHeader header = page.header();
    int size = header.compressed_page_size;
    ByteBuffer stored = window.at(input, page.body(), size, wanted(page.body(), size));
    stored = stored.slice(stored.position(), size);
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(stored.duplicate());
      require((int) crc.getValue() == header.crc, "a page fails its checksum");
    } else {
      requireChecksums(input, page.body(), page.body() + size);
    }
    CompressionCodec codec = chunk.codec();
    int levels = 0;
    if (page.isVersion2()) {
      // Version 2 never compresses the levels, and may leave the values as they are too.
      DataPageHeaderV2 about = header.data_page_header_v2;
      levels = about.repetition_levels_byte_length + about.definition_levels_byte_length;
      require(
          about.repetition_levels_byte_length >= 0
              && about.definition_levels_byte_length >= 0
              && levels >= 0
              && levels <= Math.min(size, page.size()),
          "a page's levels have an impossible length");
      codec = about.is_compressed ? codec : CompressionCodec.UNCOMPRESSED;
    }
    ByteBuffer values = stored.slice(levels, size - levels);
    ByteBuffer bytes = Codecs.decompress(codec, values, into, levels, page.size() - levels, spare);
    bytes.put(0, stored, 0, levels);
    if (upcoming == null && entriesLeft > 0) {
      // The next header came with this page. Another cursor is about to take the window.
      upcoming = find();
    }
    return bytes;
  }

  private Page find() throws IOException {
    while (true) {
      require(entriesLeft > 0 && position < chunk.end(), "the pages hold too few values");
      PageHeader header = new PageHeader();
      long body =
          ThriftReader.parse(header, input, window, position, chunk.end(), wanted(position, 0));
      requireChecksums(input, position, body);
      int size = header.compressed_page_size;
      require(
          size >= 0
              && size <= Math.min(chunk.end() - body, PageBuffer.MAX_BYTES)
              && header.uncompressed_page_size >= 0
              && header.uncompressed_page_size <= PageBuffer.MAX_BYTES,
          "a page has an impossible size");
      position = body + size;
      Page page = new Page(header, body);
      if (header.type == PageType.DICTIONARY_PAGE) {
        require(dictionary == null, "there are two dictionaries");
        require(header.isSetDictionary_page_header(), "a page has the wrong header");
        dictionary = page;
      } else if (header.type != PageType.INDEX_PAGE && count(page) > 0) {
        return page;
      }
    }
  }

  /** Counts a data page's entries against the chunk's. */
  private int count(Page page) throws FormatException {
    PageHeader header = page.header();
    require(
        page.isVersion2() ? header.isSetData_page_header_v2() : header.isSetData_page_header(),
        "a page has the wrong header");
    int entries = page.entries();
    require(entries >= 0 && entries <= entriesLeft, "the pages hold too many values");
    entriesLeft -= entries;
    return entries;
  }

  /** How much to read for a page's body, so as to get the next header too. */
  private int wanted(long from, int size) {
    return (int) Math.min(chunk.end() - from, Math.max(size + HEADER_BYTES, input.readAhead()));
  }
}
