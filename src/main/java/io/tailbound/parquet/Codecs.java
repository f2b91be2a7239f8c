package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;

/**
 * Decompresses pages. No checksum covers the size that a page claims, so it is not trusted.
 *
 * <p>Snappy is left to aircompressor, which is as fast here as the native library that Spark uses,
 * and need not be unpacked when the JVM starts.
 */
@SuppressWarnings("ByteBufferBackingArray") // a PageBuffer allocates each array, with no offset
final class Codecs {
  /** A claim of up to this many bytes is too small to do harm. */
  private static final int HARMLESS_BYTES = 4 << 20;

  /** At best, three bytes of Snappy stand for 64, and one byte of LZ4 for 255. */
  private static final int SNAPPY_RATIO = 22;

  private static final int LZ4_RATIO = 255;

  /** Gzip and Zstd can shrink far more, so a claim above this ratio is tried before it is met. */
  private static final int USUAL_RATIO = 8;

  /** A Snappy literal's length less 1 is in its tag up to here. Above, the tag counts its bytes. */
  private static final int LONGEST_IN_TAG = 59;

  private static final String WRONG_SIZE = "a page does not have the size that it claims";

  private Codecs() {}

  /**
   * Decompresses all of {@code stored}, which must give {@code size} bytes.
   *
   * @param offset where in the returned buffer they go
   * @param spare memory for a copy of {@code stored}
   */
  static ByteBuffer decompress(
      CompressionCodec codec,
      ByteBuffer stored,
      PageBuffer into,
      int offset,
      int size,
      PageBuffer spare)
      throws FormatException {
    if (size == 0) {
      return into.reserve(offset);
    }
    try {
      require(canGive(codec, stored, size, spare), WRONG_SIZE);
      ByteBuffer page = into.reserve(offset + size);
      require(fill(codec, stored, page.array(), offset, size, spare) == size, WRONG_SIZE);
      return page;
    } catch (FormatException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new FormatException("a page is not valid " + codec, e);
    }
  }

  private static boolean canGive(
      CompressionCodec codec, ByteBuffer stored, int size, PageBuffer spare) throws IOException {
    long length = stored.remaining();
    if (codec == CompressionCodec.UNCOMPRESSED) {
      return size == length;
    }
    if (codec == CompressionCodec.SNAPPY) {
      return size <= length * SNAPPY_RATIO;
    }
    if (codec == CompressionCodec.LZ4 || codec == CompressionCodec.LZ4_RAW) {
      return size <= length * LZ4_RATIO;
    }
    if (size <= Math.max(HARMLESS_BYTES, length * USUAL_RATIO)) {
      return true;
    }
    try (InputStream trial = stream(codec, stored, spare)) {
      trial.skipNBytes(size);
      return true;
    }
  }

  /** Returns how many bytes the page gives, or any other number than {@code size} if more. */
  private static long fill(
      CompressionCodec codec, ByteBuffer stored, byte[] to, int offset, int size, PageBuffer spare)
      throws IOException {
    int length = stored.remaining();
    switch (codec) {
      case UNCOMPRESSED -> {
        stored.get(to, offset, size);
        return size;
      }
      case SNAPPY -> {
        if (copyLiterals(stored, to, offset, size)) {
          return size;
        }
        ByteBuffer out = ByteBuffer.wrap(to, offset, size);
        new SnappyDecompressor().decompress(stored, out);
        return (long) out.position() - offset;
      }
      case ZSTD -> {
        return Zstd.decompressByteArray(to, offset, size, copy(stored, spare), 0, length);
      }
      case LZ4_RAW -> {
        return new Lz4Decompressor().decompress(copy(stored, spare), 0, length, to, offset, size);
      }
      case LZ4 -> {
        return hadoopLz4(ByteBuffer.wrap(copy(stored, spare), 0, length), to, offset, size);
      }
      default -> {
        try (InputStream in = stream(codec, stored, spare)) {
          int read = in.readNBytes(to, offset, size);
          // Reading on to the end makes gzip verify its own checksum.
          return in.read() < 0 ? read : -1;
        }
      }
    }
  }

  /**
   * Simulated doubles do not compress, so Snappy stores them as long literals, which the library
   * copies eight bytes at a time. This copies each at once. It returns false on meeting anything
   * else, and the library then reads the page from its start.
   */
  private static boolean copyLiterals(ByteBuffer stored, byte[] to, int offset, int size) {
    ByteBuffer in = stored.duplicate();
    for (int rest = size; rest > 0; rest >>>= 7) { // The size comes first, 7 bits in each byte.
      if (!in.hasRemaining() || in.get() != (byte) (rest < 0x80 ? rest : rest | 0x80)) {
        return false;
      }
    }
    int done = 0;
    while (in.hasRemaining()) {
      int length = literalLength(in);
      if (length <= 0 || length > in.remaining() || length > size - done) {
        return false;
      }
      in.get(to, offset + done, length);
      done += length;
    }
    return done == size;
  }

  /** Takes a Snappy tag and any bytes of length after it. It gives 0 unless a literal follows. */
  private static int literalLength(ByteBuffer in) {
    int tag = in.get() & 0xff;
    int bytes = (tag >>> 2) - LONGEST_IN_TAG;
    if ((tag & 3) != 0 || bytes > Math.min(3, in.remaining())) {
      return 0;
    }
    int length = bytes > 0 ? 0 : tag >>> 2;
    for (int i = 0; i < bytes; i++) {
      length |= (in.get() & 0xff) << (Byte.SIZE * i);
    }
    return length + 1;
  }

  /** Hadoop writes blocks: a decompressed length, then pieces that each have a stored length. */
  private static int hadoopLz4(ByteBuffer stored, byte[] to, int offset, int size)
      throws FormatException {
    Lz4Decompressor lz4 = new Lz4Decompressor();
    int done = 0;
    while (done < size) {
      int block = stored.getInt();
      require(block > 0 && block <= size - done, WRONG_SIZE);
      int end = done + block;
      while (done < end) {
        int piece = stored.getInt();
        require(piece > 0 && piece <= stored.remaining(), WRONG_SIZE);
        int from = stored.position();
        int given = lz4.decompress(stored.array(), from, piece, to, offset + done, end - done);
        require(given > 0, WRONG_SIZE);
        done += given;
        stored.position(from + piece);
      }
    }
    return done;
  }

  private static InputStream stream(CompressionCodec codec, ByteBuffer stored, PageBuffer spare)
      throws IOException {
    InputStream in = new ByteArrayInputStream(copy(stored, spare), 0, stored.remaining());
    return codec == CompressionCodec.ZSTD
        ? new ZstdInputStreamNoFinalizer(in)
        : new GZIPInputStream(in, 1 << 16);
  }

  private static byte[] copy(ByteBuffer stored, PageBuffer spare) {
    byte[] bytes = spare.reserve(stored.remaining()).array();
    stored.get(stored.position(), bytes, 0, stored.remaining());
    return bytes;
  }
}
