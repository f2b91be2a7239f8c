package io.tailbound.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.tailbound.input.InputException;
import io.tailbound.parquet.RandomParquet.Encodings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Damages random files. Each must give the library's values or an error that names it. For a longer
 * run, set {@code -Dfuzz.files}, and {@code -Dfuzz.seed} for other files.
 */
class ParquetFuzzTest {
  private static final int FILES = Integer.getInteger("fuzz.files", 48);
  private static final int FIRST_SEED = Integer.getInteger("fuzz.seed", 0);
  private static final int DAMAGES_PER_FILE = 60;

  /** The files take a few kilobytes. This allows for the classes that a first read loads. */
  private static final long MAX_ALLOCATED_BYTES = 64 << 20;

  /** Only a hang takes this long. */
  private static final Duration MAX_TIME_PER_FILE = Duration.ofMinutes(2);

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @TempDir Path folder;
  private int refused;
  private int compared;

  @Test
  void aDamagedFileGivesTheLibrarysValuesOrAnErrorThatNamesIt() {
    for (int i = 0; i < FILES; i++) {
      int seed = FIRST_SEED + i;
      Assertions.assertTimeoutPreemptively(MAX_TIME_PER_FILE, () -> fuzz(seed), "seed " + seed);
    }
    assertThat(refused).isGreaterThan(FILES * DAMAGES_PER_FILE / 4);
    assertThat(compared).isGreaterThan(FILES * DAMAGES_PER_FILE / 20);
  }

  private void fuzz(int seed) throws IOException {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    RandomParquet way =
        new RandomParquet(
            RandomParquet.CODECS[seed % 6],
            WriterVersion.values()[seed / 6 % 2],
            Encodings.values()[seed / 12 % 4],
            random.nextInt(5) == 0);
    List<Type> fields = new ArrayList<>(RandomParquet.EVERY_TYPE.getFields());
    Collections.shuffle(fields, random);
    MessageType schema = new MessageType("table", fields.subList(0, 3));
    Path file = way.write(folder.resolve("table.parquet"), schema, random.nextInt(99), 25, 60, 9);
    byte[] sound = Files.readAllBytes(file);
    Map<String, List<Object>> original = CursorValues.read(file);
    for (int i = 0; i < DAMAGES_PER_FILE; i++) {
      Files.write(file, damage(sound, random));
      check(file, original, "seed %d, damage %d, %s".formatted(seed, i, way));
    }
  }

  private void check(Path file, Map<String, List<Object>> original, String label) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    Map<String, List<Object>> values;
    try {
      values = CursorValues.read(file);
    } catch (InputException e) {
      assertThat(e).as(label).hasMessageStartingWith(file + ": ");
      refused++;
      return;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw new AssertionError(label, e);
    } finally {
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
          .as(label)
          .isLessThan(MAX_ALLOCATED_BYTES);
    }
    // Damage to a name, or to what is not read, such as statistics, leaves the values as they were.
    if (!original.values().containsAll(values.values())) {
      compared++;
      Map<String, List<Object>> expected =
          Assertions.assertDoesNotThrow(() -> LibraryValues.read(file, values.keySet()), label);
      assertThat(values).as(label).isEqualTo(expected);
    }
  }

  private static byte[] damage(byte[] sound, Random random) {
    byte[] bytes = sound.clone();
    int at = random.nextInt(bytes.length);
    int end = Math.min(bytes.length, at + 1 + random.nextInt(16));
    switch (random.nextInt(10)) {
      case 0 -> {
        return Arrays.copyOf(bytes, at);
      }
      case 1 -> {
        System.arraycopy(sound, end, bytes, at, sound.length - end);
        return Arrays.copyOf(bytes, sound.length - (end - at));
      }
      case 2 -> Arrays.fill(bytes, at, end, (byte) (random.nextBoolean() ? 0 : -1));
      case 3 -> {
        // This is a varint near 2^31 or 2^30: a huge size wherever it lands on one.
        byte[] huge = {-2, -1, -1, -1, (byte) (random.nextBoolean() ? 7 : 13)};
        System.arraycopy(huge, 0, bytes, at, Math.min(huge.length, bytes.length - at));
      }
      case 4, 5 -> bytes[at] = (byte) random.nextInt();
      case 6 -> bytes[at] += (byte) (random.nextBoolean() ? 2 : -2);
      default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
    }
    return bytes;
  }
}
