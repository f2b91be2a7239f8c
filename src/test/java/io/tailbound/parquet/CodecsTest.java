package io.tailbound.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.apache.parquet.format.CompressionCodec;
import org.junit.jupiter.api.Test;
import org.xerial.snappy.Snappy;

/** Pages of literals are copied without the library, so they are compared with native Snappy. */
class CodecsTest {
  private static final int[] SIZES = {1, 60, 61, 127, 128, 256, 257, 16_384, 65_537, 160_008};

  @Test
  void aPageThatDoesNotCompressGivesWhatNativeSnappyGivesEvenIfDamaged() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      byte[] page = new byte[SIZES[trial % SIZES.length]];
      random.nextBytes(page);
      if (random.nextInt(4) == 0) {
        Arrays.fill(page, page.length * 9 / 10, page.length, (byte) 0);
      }
      byte[] stored = Snappy.compress(page);
      assertThat(decompress(stored, page.length)).isEqualTo(page);

      if (random.nextBoolean()) {
        stored[random.nextInt(Math.min(7, stored.length))] ^= (byte) (1 << random.nextInt(8));
      } else {
        stored = Arrays.copyOf(stored, stored.length + (random.nextBoolean() ? 1 : -1));
      }
      boolean valid =
          Snappy.isValidCompressedBuffer(stored)
              && Snappy.uncompressedLength(stored) == page.length;
      assertThat(decompress(stored, page.length))
          .isEqualTo(valid ? Snappy.uncompress(stored) : null);
      refused += valid ? 0 : 1;
    }
    assertThat(refused).isBetween(1500, 2900);
  }

  /** Gives null for a page that is refused. */
  private static byte[] decompress(byte[] stored, int size) {
    try {
      ByteBuffer page =
          Codecs.decompress(
              CompressionCodec.SNAPPY,
              ByteBuffer.wrap(stored),
              new PageBuffer(),
              3,
              size,
              new PageBuffer());
      return Arrays.copyOfRange(page.array(), 3, 3 + size);
    } catch (FormatException e) {
      return null;
    }
  }
}
