package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import io.tailbound.input.InputException;
import io.tailbound.parquet.ChunkPages.Page;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * Holds the current page of a column chunk, split into its levels and its values. An entry is a
 * value, a null or an empty list: anything that has levels.
 */
final class PageDecoder {
  private final RowGroupReader group;
  private final ParquetInput input;
  private final Leaf leaf;
  private final ChunkPages pages;
  private final ReadBuffers buffers;
  private final PageBuffer buffer;
  private @Nullable PageBuffer rewritten;
  private long leftInChunk;
  private int leftInPage;
  private @Nullable HybridDecoder repetitions;
  private @Nullable HybridDecoder definitions;

  /** The page's values before any is read. A page of nulls need not hold even their header. */
  private PageBytes encoded = new PageBytes(ByteBuffer.allocate(0), 0, 0);

  private Encoding encoding = Encoding.PLAIN;
  private int entries;
  private @Nullable PlainValues plain;
  private @Nullable HybridDecoder indices;

  PageDecoder(
      RowGroupReader group, ParquetInput input, Leaf leaf, Chunk chunk, ReadBuffers buffers) {
    this.group = group;
    this.input = input;
    this.leaf = leaf;
    this.buffers = buffers;
    pages = new ChunkPages(input, chunk, buffers);
    buffer = buffers.lendPage();
    leftInChunk = chunk.entries();
  }

  Leaf leaf() {
    return leaf;
  }

  /** Guards against a cursor that is used once its buffers serve another row group. */
  void requireOpen() {
    group.requireOpen();
  }

  /** The entries that remain in the chunk. */
  long remaining() {
    return leftInChunk;
  }

  /** How many of the wanted entries can be taken in one step. It moves to a new page if need be. */
  int step(long wanted) throws IOException {
    if (leftInPage == 0) {
      load(pages.next());
    }
    return (int) Math.min(wanted, Math.min(leftInPage, ReadBuffers.STEP));
  }

  /**
   * Takes a step's definition levels.
   *
   * @return how many of the entries are values. Unless all are, {@link #levels} tells which.
   */
  int takeEntries(int count) throws FormatException {
    leftInPage -= count;
    leftInChunk -= count;
    int max = leaf.maxDefinition();
    if (definitions == null || definitions.skipRun(max, count)) {
      return count;
    }
    int[] levels = buffers.levels;
    definitions.read(levels, count);
    int values = 0;
    for (int i = 0; i < count; i++) {
      require(levels[i] <= max, "a page has an impossible level");
      values += levels[i] == max ? 1 : 0;
    }
    return values;
  }

  /** The definition levels of the last step, until any cursor takes another. */
  int[] levels() {
    return buffers.levels;
  }

  void takeRepetitions(int[] to, int count) throws FormatException {
    if (repetitions == null) {
      throw new IllegalStateException("Column " + leaf.path() + " is not a list");
    }
    repetitions.read(to, count);
  }

  /** Whether the page's values come from {@link #takeIndices}, and not from {@link #plain}. */
  boolean isIndexed() {
    return encoding == Encoding.RLE_DICTIONARY
        || encoding == Encoding.PLAIN_DICTIONARY
        || encoding == Encoding.RLE;
  }

  PlainValues plain() throws FormatException {
    if (plain == null) {
      PageBytes bytes = encoded;
      if (encoding != Encoding.PLAIN) {
        // The levels are still needed, so the plain values need a buffer of their own.
        bytes = RareEncodings.toPlain(encoding, leaf.type(), encoded, entries, rewritten());
      }
      plain = new PlainValues(leaf.type(), bytes);
    }
    return plain;
  }

  /** Takes indices into the dictionary, which are valid until any cursor takes more. */
  int[] takeIndices(int count) throws FormatException {
    if (indices == null) {
      indices =
          encoding == Encoding.RLE
              ? new HybridDecoder(encoded.split(encoded.int32()), 1)
              : new HybridDecoder(encoded, encoded.unsignedByte());
    }
    indices.read(buffers.indices, count);
    return buffers.indices;
  }

  /** The values that the indices stand for. They must be copied before any cursor reads on. */
  record DictionaryValues(PlainValues values, int size) {}

  DictionaryValues readDictionary() throws IOException {
    if (encoding == Encoding.RLE) {
      // Booleans in runs are read as indices into a dictionary of false and true.
      ByteBuffer both = buffers.dictionaryPage.reserve(1).put(0, (byte) 0b10);
      return new DictionaryValues(new PlainValues(leaf.type(), new PageBytes(both, 0, 1)), 2);
    }
    Page page = pages.dictionary();
    DictionaryPageHeader about = page.header().dictionary_page_header;
    require(
        about.encoding == Encoding.PLAIN || about.encoding == Encoding.PLAIN_DICTIONARY,
        "the dictionary is not plain");
    ByteBuffer bytes = pages.read(page, buffers.dictionaryPage);
    PlainValues values = new PlainValues(leaf.type(), new PageBytes(bytes, 0, page.size()));
    require(
        about.num_values >= 0 && about.num_values <= values.capacity(),
        "the dictionary holds too few values");
    return new DictionaryValues(values, about.num_values);
  }

  /** Passes over entries of a column that is not a list. Whole pages are not even read. */
  void skip(long count) throws IOException {
    long end = leftInChunk - count;
    while (leftInChunk > end) {
      if (leftInPage == 0) {
        Page page = pages.next();
        if (page.entries() <= leftInChunk - end) {
          leftInChunk -= page.entries();
          continue;
        }
        load(page);
      }
      int values = takeEntries(step(leftInChunk - end));
      if (values > 0 && isIndexed()) {
        takeIndices(values);
      } else if (values > 0) {
        plain().skip(values);
      }
    }
  }

  /** The error that names the file and the column. */
  RuntimeException failure(IOException cause) {
    if (cause instanceof FormatException) {
      String detail = "in column '" + leaf.path().get(0) + "', " + cause.getMessage();
      return ReadErrors.of(input, new FormatException(detail, cause));
    }
    return ReadErrors.of(input, cause);
  }

  /** Refuses a value that is sound Parquet, but beyond what a cursor can give. */
  InputException refusal(String what) {
    return new InputException(
        "%s: column '%s' holds %s.".formatted(input.name(), leaf.path().get(0), what));
  }

  private PageBuffer rewritten() {
    if (rewritten == null) {
      rewritten = buffers.lendPage();
    }
    return rewritten;
  }

  private void load(Page page) throws IOException {
    PageBytes bytes = new PageBytes(pages.read(page, buffer), 0, page.size());
    if (page.isVersion2()) {
      DataPageHeaderV2 about = page.header().data_page_header_v2;
      repetitions = decoder(bytes.split(about.repetition_levels_byte_length), leaf.maxRepetition());
      definitions = decoder(bytes.split(about.definition_levels_byte_length), leaf.maxDefinition());
      encoding = about.encoding;
    } else {
      DataPageHeader about = page.header().data_page_header;
      repetitions = prefixed(bytes, about.repetition_level_encoding, leaf.maxRepetition());
      definitions = prefixed(bytes, about.definition_level_encoding, leaf.maxDefinition());
      encoding = about.encoding;
    }
    require(
        !isIndexed() || (encoding == Encoding.RLE) == (leaf.type().physical() == Type.BOOLEAN),
        "a page's encoding does not suit its type");
    encoded = bytes;
    plain = null;
    indices = null;
    entries = page.entries();
    leftInPage = entries;
  }

  /** A page of version 1 gives the length of its levels before them. */
  private @Nullable HybridDecoder prefixed(PageBytes bytes, Encoding stored, int maxLevel)
      throws FormatException {
    if (maxLevel == 0) {
      return null;
    }
    if (stored != Encoding.RLE) {
      throw ReadErrors.unsupported(input, "levels in the " + stored + " encoding");
    }
    return decoder(bytes.split(bytes.int32()), maxLevel);
  }

  private static @Nullable HybridDecoder decoder(PageBytes bytes, int maxLevel)
      throws FormatException {
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(maxLevel);
    return maxLevel == 0 ? null : new HybridDecoder(bytes, width);
  }
}
