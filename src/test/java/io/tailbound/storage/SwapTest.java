package io.tailbound.storage;

import static io.tailbound.engine.spark.TestTables.names;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Breaks a swap on a real disk at each of its steps in turn. */
class SwapTest {
  private static final int MORE_THAN_ALL_STEPS = 40;
  private static final Map<String, String> OLD = Map.of("lead", "old", "a", "old", "b", "old");
  private static final Map<String, String> NEW = Map.of("lead", "new", "a", "new", "c", "new");

  @TempDir private Path root;

  @Test
  void aKilledSwapNeverMixesRunsAndIsMendedByTheNext() throws IOException {
    for (int step = 0; step <= MORE_THAN_ALL_STEPS; step++) {
      int last = step;
      Path folder = root.resolve("out" + step);
      boolean done = swap(folder, call -> call >= last);

      Map<String, String> left = visible(folder);
      if (left.remove(Swap.INCOMPLETE) == null || left.containsKey("lead")) {
        assertThat(left).isIn(OLD, NEW);
      }
      assertThat(left.values().stream().distinct()).hasSizeLessThan(2);
      recover(folder);
      assertThat(visible(folder)).isIn(done ? List.of(NEW) : List.of(OLD, NEW));
      assertThat(done || step < MORE_THAN_ALL_STEPS).isTrue();
    }
  }

  @Test
  void aFailedStepLeavesOneWholeResultAtOnce() throws IOException {
    for (int step = 0; step <= MORE_THAN_ALL_STEPS; step++) {
      int failing = step;
      Path folder = root.resolve("out" + step);
      swap(folder, call -> call == failing);

      Map<String, String> left = visible(folder);
      left.remove(Swap.INCOMPLETE);
      assertThat(left).isIn(OLD, NEW);
    }
  }

  private static boolean swap(Path folder, IntPredicate fails) throws IOException {
    Path staging = folder.resolve(".staging");
    write(folder, OLD);
    write(staging, NEW);
    try {
      new Swap(failing(fails), folder.toString())
          .replaceTable(
              () -> List.of("lead", "a", "b"), staging.toString(), List.of("a", "c", "lead"));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static void recover(Path folder) throws IOException {
    Path lock = folder.resolve(".tailbound-swap/lock");
    if (Files.exists(lock)) {
      Files.setLastModifiedTime(lock, FileTime.fromMillis(0));
    }
    OutputFolder.open(Storage.withoutSession(), "file:" + folder);
  }

  private static Store failing(IntPredicate fails) {
    AtomicInteger calls = new AtomicInteger();
    return (Store)
        Proxy.newProxyInstance(
            Store.class.getClassLoader(),
            new Class<?>[] {Store.class},
            (proxy, method, arguments) -> {
              if (fails.test(calls.getAndIncrement())) {
                throw new IOException("broken");
              }
              try {
                return method.invoke(new LocalStore(), arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private static void write(Path folder, Map<String, String> files) throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
  }

  private static Map<String, String> visible(Path folder) throws IOException {
    Map<String, String> files = new TreeMap<>();
    for (String name : names(folder)) {
      if (!name.startsWith(".")) {
        files.put(name, Files.readString(folder.resolve(name)));
      }
    }
    return files;
  }
}
