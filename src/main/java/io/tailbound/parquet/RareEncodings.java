package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/** Rewrites a page's values in the plain encoding, so that one set of conversions serves all. */
@SuppressWarnings("ByteBufferBackingArray") // a PageBuffer allocates each array, with no offset
final class RareEncodings {
  /** Writers use blocks of 128 to 2,048 values. The library allocates by this number. */
  private static final int MAX_DELTA_BLOCK = 1 << 16;

  private static final String MISMATCH = "a page's encoding does not suit its type";

  private RareEncodings() {}

  /**
   * Rewrites values.
   *
   * @param entries the page's values and nulls, and so the most values that there can be
   */
  static PageBytes toPlain(
      Encoding encoding, LeafType type, PageBytes values, int entries, PageBuffer into)
      throws FormatException {
    return switch (encoding) {
      case BYTE_STREAM_SPLIT -> joinStreams(type.width(), values, into);
      case DELTA_BINARY_PACKED -> integers(type, values, entries, into);
      case DELTA_LENGTH_BYTE_ARRAY -> {
        long[] lengths = deltas(values, entries);
        yield byteArrays(type, new long[lengths.length], lengths, values, into);
      }
      case DELTA_BYTE_ARRAY -> {
        long[] prefixes = deltas(values, entries);
        yield byteArrays(type, prefixes, deltas(values, entries), values, into);
      }
      default -> throw new FormatException(MISMATCH);
    };
  }

  /** The page holds the first byte of every value, then the second of every value, and so on. */
  private static PageBytes joinStreams(int width, PageBytes values, PageBuffer into)
      throws FormatException {
    int size = values.remaining();
    require(width > 0 && size % width == 0, MISMATCH);
    int count = size / width;
    byte[] from = values.buffer().array();
    ByteBuffer plain = into.reserve(size);
    byte[] to = plain.array();
    for (int stream = 0; stream < Math.min(width, size); stream++) {
      int start = values.take(count);
      for (int i = 0; i < count; i++) {
        to[i * width + stream] = from[start + i];
      }
    }
    return new PageBytes(plain, 0, size);
  }

  private static PageBytes integers(LeafType type, PageBytes values, int entries, PageBuffer into)
      throws FormatException {
    require(type.physical() == Type.INT32 || type.physical() == Type.INT64, MISMATCH);
    long[] numbers = deltas(values, entries);
    int size = numbers.length * type.width();
    ByteBuffer plain = into.reserve(size);
    for (int i = 0; i < numbers.length; i++) {
      // The next value overwrites the upper half of a 32-bit one.
      plain.putLong(i * type.width(), numbers[i]);
    }
    return new PageBytes(plain, 0, size);
  }

  /** Each value is a prefix of the one before it, followed by a suffix from {@code values}. */
  private static PageBytes byteArrays(
      LeafType type, long[] prefixes, long[] suffixes, PageBytes values, PageBuffer into)
      throws FormatException {
    boolean fixed = type.physical() == Type.FIXED_LEN_BYTE_ARRAY;
    require(fixed || type.physical() == Type.BYTE_ARRAY, MISMATCH);
    require(prefixes.length == suffixes.length, "a page's lengths do not pair up");
    PageBytes trial = values.peek();
    long size = 0;
    int length = 0;
    for (int i = 0; i < prefixes.length; i++) {
      int prefix = (int) prefixes[i];
      require(prefix >= 0 && prefix <= length, "a prefix is longer than the value before it");
      int suffix = (int) suffixes[i];
      trial.take(suffix);
      length = prefix + suffix;
      size += length + (fixed ? 0 : Integer.BYTES);
      require(size <= PageBuffer.MAX_BYTES, "a page has an impossible size");
      require(!fixed || length == type.width(), MISMATCH);
    }
    ByteBuffer plain = into.reserve((int) size);
    int previous = 0;
    for (int i = 0; i < prefixes.length; i++) {
      int prefix = (int) prefixes[i];
      int suffix = (int) suffixes[i];
      if (!fixed) {
        plain.putInt(prefix + suffix);
      }
      int start = plain.position();
      plain.put(plain.array(), previous, prefix);
      plain.put(values.buffer().array(), values.take(suffix), suffix);
      previous = start;
    }
    return new PageBytes(plain, 0, (int) size);
  }

  /** Has the library decode delta-packed numbers, once the sizes that it will trust are checked. */
  private static long[] deltas(PageBytes values, int entries) throws FormatException {
    PageBytes header = values.peek();
    int block = header.varint();
    int miniblocks = header.varint();
    int count = header.varint();
    require(
        block > 0 && block <= MAX_DELTA_BLOCK && miniblocks > 0 && miniblocks <= block / 8,
        "a page has impossible blocks");
    // The header holds the first value. A block takes a byte, and one more for each miniblock.
    long most = 1 + (long) block * (header.remaining() / (1 + miniblocks));
    require(
        count >= 0 && count <= Math.min(entries, Math.min(most, PageBuffer.MAX_BYTES / Long.BYTES)),
        "a page holds too many values");
    ByteBufferInputStream in = ByteBufferInputStream.wrap(values.peek().slice(values.remaining()));
    long[] numbers = new long[count];
    try {
      DeltaBinaryPackingValuesReader reader = new DeltaBinaryPackingValuesReader();
      reader.initFromPage(count, in);
      for (int i = 0; i < count; i++) {
        numbers[i] = reader.readLong();
      }
      values.take(in.position());
    } catch (IOException | RuntimeException e) {
      throw new FormatException("a page's deltas cannot be decoded", e);
    }
    return numbers;
  }
}
