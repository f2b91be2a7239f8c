package io.tailbound.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Breaks a swap at each of its requests in turn, on a store with no rename in one step. */
class SwapTest {
  private static final String MAIN = "result.json";
  private static final Map<String, String> OLD =
      Map.of(MAIN, "old", "a", "old", "k=1/b", "old", "k=1/c", "old");
  private static final Map<String, String> NEW = Map.of(MAIN, "new", "a", "new", "d", "new");

  @TempDir private Path root;
  private int folders;

  @ParameterizedTest
  @ValueSource(strings = {Swap.INCOMPLETE, Swap.NOTICE})
  void aKilledSwapNeverMixesRunsAndIsMendedByTheNext(String marker) throws IOException {
    for (int step = 0, steps = steps(); step <= steps; step++) {
      Path folder = killedAt(step, marker);

      Map<String, String> left = checkVisible(folder, marker);
      Map<String, String> whole = left.equals(NEW) ? NEW : OLD;
      byte[] read = Storage.withoutSession().read(folder.resolve(MAIN).toString(), 10);
      assertThat(new String(read, UTF_8)).isEqualTo(whole.get(MAIN));
      recover(folder);
      assertThat(visible(folder)).isEqualTo(step == steps ? NEW : whole);
    }
  }

  @Test
  void theRunThatMendsAKilledSwapMayBeKilledToo() throws IOException {
    for (int step = 0, steps = steps(); step < steps; step++) {
      boolean mended = false;
      for (int second = 0; !mended; second++) {
        Path folder = killedAt(step, Swap.NOTICE);
        Map<String, String> whole = checkVisible(folder, Swap.NOTICE).equals(NEW) ? NEW : OLD;
        int last = second;
        try {
          new Swap(new ObjectStore(call -> call >= last), folder.toString()).recover();
          mended = true;
        } catch (IOException killed) {
          checkVisible(folder, Swap.NOTICE);
          recover(folder);
        }
        assertThat(visible(folder)).isEqualTo(whole);
      }
    }
  }

  @Test
  void aFailedStepLeavesOneWholeResultAtOnce() throws IOException {
    for (int step = 0, steps = steps(); step < steps; step++) {
      int failing = step;
      Path folder = swap(new ObjectStore(call -> call == failing), Swap.INCOMPLETE);

      Map<String, String> left = visible(folder);
      left.remove(Swap.INCOMPLETE);
      assertThat(left).isIn(OLD, NEW);
    }
  }

  /** The files are of one run. They are all of it, unless the marker is there and MAIN is not. */
  private static Map<String, String> checkVisible(Path folder, String marker) throws IOException {
    Map<String, String> left = visible(folder);
    if (left.remove(marker) == null || left.containsKey(MAIN)) {
      assertThat(left).isIn(OLD, NEW);
    }
    assertThat(left.values().stream().distinct()).hasSizeLessThan(2);
    return left;
  }

  private int steps() throws IOException {
    ObjectStore sound = new ObjectStore(call -> false);
    assertThat(visible(swap(sound, Swap.NOTICE))).isEqualTo(NEW);
    return sound.requests();
  }

  /** The lock is made old, so that the next run does not wait for it. */
  private Path killedAt(int step, String marker) throws IOException {
    Path folder = swap(new ObjectStore(call -> call >= step), marker);
    Path lock = folder.resolve(".tailbound-swap/lock");
    if (Files.exists(lock)) {
      Files.setLastModifiedTime(lock, FileTime.fromMillis(0));
    }
    return folder;
  }

  private Path swap(Store store, String marker) throws IOException {
    Path folder = root.resolve("out" + folders++);
    Path staging = folder.resolve(".staging");
    write(folder, OLD);
    write(staging, NEW);
    Swap swap = new Swap(store, folder.toString());
    Swap.Earlier earlier = () -> List.of(MAIN, "a", "k=1");
    List<String> names = List.of("a", "d", MAIN);
    try {
      if (marker.equals(Swap.INCOMPLETE)) {
        swap.replaceTable(earlier, staging.toString(), names);
      } else {
        swap.replaceResult(earlier, staging.toString(), names);
      }
    } catch (IOException e) {
      assertThat(e).hasMessage("broken");
    }
    return folder;
  }

  private static void recover(Path folder) {
    OutputFolder.open(Storage.withoutSession(), "file:" + folder);
  }

  private static void write(Path folder, Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(path.resolveSibling(""));
      Files.writeString(path, file.getValue());
    }
  }

  private static Map<String, String> visible(Path folder) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> tree = Files.walk(folder)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        String name = folder.relativize(file).toString();
        if (!name.startsWith(".")) {
          files.put(name, Files.readString(file));
        }
      }
    }
    return files;
  }
}
