package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.apache.parquet.format.Type;

/** Reads values in the plain encoding, and converts them as Spark does. */
final class PlainValues {
  /** A double holds these powers of ten exactly. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  /** A double holds every whole number up to this one. */
  private static final long EXACT = 1L << 53;

  /** Twice what 38 digits need. Converting a much longer number would take very long. */
  private static final int MAX_DECIMAL_BYTES = 32;

  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long MICROS_PER_DAY = 86_400_000_000L;

  private final LeafType type;
  private final PageBytes bytes;
  private final ByteBuffer page;

  /** Booleans take a bit each, so this counts the ones that were taken. */
  private long bits;

  private int lastByte;

  PlainValues(LeafType type, PageBytes bytes) {
    this.type = type;
    this.bytes = bytes;
    page = bytes.buffer();
  }

  /** The most values that the remaining bytes could hold. */
  long capacity() {
    if (type.physical() == Type.BOOLEAN) {
      return bytes.remaining() * 8L;
    }
    return bytes.remaining() / (type.width() > 0 ? type.width() : Integer.BYTES);
  }

  int remainingBytes() {
    return bytes.remaining();
  }

  void doubles(double[] to, int offset, int count) throws FormatException {
    int end = offset + count;
    switch (type.physical()) {
      case DOUBLE -> bytes.slice(8L * count).asDoubleBuffer().get(to, offset, count);
      case FLOAT -> {
        int at = bytes.take(4L * count);
        for (int i = 0; i < count; i++) {
          to[offset + i] = page.getFloat(at + 4 * i);
        }
      }
      case INT32 -> {
        int at = bytes.take(4L * count);
        for (int i = 0; i < count; i++) {
          to[offset + i] = scaled(int32(at + 4 * i));
        }
      }
      case INT64 -> {
        int at = bytes.take(8L * count);
        for (int i = 0; i < count; i++) {
          long value = page.getLong(at + 8 * i);
          to[offset + i] = value < 0 && type.unsigned() ? unsigned(value) : scaled(value);
        }
      }
      default -> {
        for (int i = offset; i < end; i++) {
          to[i] = nextDecimal();
        }
      }
    }
  }

  void longs(long[] to, int offset, int count) throws FormatException {
    int end = offset + count;
    switch (type.physical()) {
      case INT32 -> {
        int at = bytes.take(4L * count);
        for (int i = 0; i < count; i++) {
          to[offset + i] = int32(at + 4 * i);
        }
      }
      case INT64 -> {
        bytes.slice(8L * count).asLongBuffer().get(to, offset, count);
        if (type.kind() == ParquetColumn.Kind.TIMESTAMP) {
          toMicros(to, offset, end);
        }
      }
      default -> {
        for (int i = offset; i < end; i++) {
          to[i] = nextLong();
        }
      }
    }
  }

  /** The length of the next byte array, which {@link #take} must then take. */
  int nextLength() throws FormatException {
    return type.width() > 0 ? type.width() : bytes.int32();
  }

  /** Takes a byte array, and returns its position in {@link #array}. */
  int take(int length) throws FormatException {
    return bytes.take(length);
  }

  @SuppressWarnings("ByteBufferBackingArray") // a PageBuffer allocates the page, with no offset
  byte[] array() {
    return page.array();
  }

  void skip(int count) throws FormatException {
    if (type.width() > 0) {
      bytes.take((long) type.width() * count);
      return;
    }
    for (int i = 0; i < count; i++) {
      if (type.physical() == Type.BOOLEAN) {
        nextLong();
      } else {
        take(nextLength());
      }
    }
  }

  private long int32(int at) {
    int value = page.getInt(at);
    return type.unsigned() ? Integer.toUnsignedLong(value) : value;
  }

  /** The double nearest to a decimal. One division of two exact doubles rounds rightly. */
  private double scaled(long unscaled) {
    int scale = type.scale();
    if (scale == 0) {
      return (double) unscaled;
    }
    if (scale < POWERS_OF_TEN.length && unscaled >= -EXACT && unscaled <= EXACT) {
      return (double) unscaled / POWERS_OF_TEN[scale];
    }
    return BigDecimal.valueOf(unscaled, scale).doubleValue();
  }

  /** Halves a number of 64 bits to clear its sign, keeping the lowest bit for the rounding. */
  private static double unsigned(long value) {
    return 2 * (double) ((value >>> 1) | (value & 1));
  }

  /** Reads a decimal that is stored as a big-endian number in two's complement. */
  private double nextDecimal() throws FormatException {
    int length = nextDecimalLength();
    int at = take(length);
    if (fitsLong(at, length)) {
      return scaled(bigEndian(at, length));
    }
    return new BigDecimal(new BigInteger(array(), at, length), type.scale()).doubleValue();
  }

  private long nextLong() throws FormatException {
    if (type.physical() == Type.BOOLEAN) {
      if (bits % 8 == 0) {
        lastByte = bytes.unsignedByte();
      }
      return (lastByte >> (int) (bits++ % 8)) & 1;
    }
    if (type.physical() == Type.INT96) {
      int at = take(type.width());
      long days = page.getInt(at + Long.BYTES) - JULIAN_DAY_OF_1970;
      return days * MICROS_PER_DAY + page.getLong(at) / 1000;
    }
    int length = nextDecimalLength();
    int at = take(length);
    if (!fitsLong(at, length)) {
      throw new ArithmeticException(new BigInteger(array(), at, length).toString());
    }
    return bigEndian(at, length);
  }

  private int nextDecimalLength() throws FormatException {
    int length = nextLength();
    require(length > 0 && length <= MAX_DECIMAL_BYTES, "a decimal has an impossible length");
    return length;
  }

  /** Whether all bytes before the last eight only repeat the sign. */
  private boolean fitsLong(int at, int length) {
    int last = at + length - Long.BYTES;
    for (int i = at; i < last; i++) {
      if (page.get(i) != page.get(last) >> 7) {
        return false;
      }
    }
    return true;
  }

  private long bigEndian(int at, int length) {
    int used = Math.min(length, Long.BYTES);
    return Long.reverseBytes(page.getLong(at + length - used)) >> (8 * (Long.BYTES - used));
  }

  private void toMicros(long[] times, int from, int end) {
    for (int i = from; i < end; i++) {
      if (type.scale() == 3) {
        times[i] = Math.multiplyExact(times[i], 1000);
      } else if (type.scale() == 9) {
        times[i] /= 1000;
      }
    }
  }
}
