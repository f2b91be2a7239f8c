package io.tailbound.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Replaces some files of a folder by others that are complete. No file system renames several files
 * at once, so all the old ones are moved aside before any new one comes in: the folder never holds
 * files of two runs. A swap that fails is undone at once. If its process is killed, the next run
 * undoes it from the two journal files.
 */
final class Swap {
  /** This file lies among a table's parts while they move. It is not Parquet, so readers fail. */
  static final String INCOMPLETE = "INCOMPLETE-WRITE.parquet";

  /** A swap is only renames, so a lock that is older than this was left by a killed run. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** How often a run that waits looks at the lock. */
  private static final Duration POLL = Duration.ofMillis(100);

  private final Store store;
  private final String folder;
  private final String work;
  private final String lock;
  private final String aside;

  /** The journal of the new files. It is written once all the old ones are aside. */
  private final String arriving;

  /** The journal of the old files. While it exists, undoing the swap puts them back. */
  private final String leaving;

  Swap(Store store, String folder) {
    this.store = store;
    this.folder = folder;
    work = Storage.child(folder, ".tailbound-swap");
    lock = Storage.child(work, "lock");
    aside = Storage.child(work, "earlier");
    arriving = Storage.child(work, "arriving");
    leaving = Storage.child(work, "leaving");
  }

  /** Names the files to take away, once no other swap is under way. */
  interface Earlier {
    List<String> names() throws IOException;
  }

  /** Replaces a table's parts, under a marker, since some of them would read as a whole table. */
  void replaceTable(Earlier earlier, String staging, List<String> names) throws IOException {
    replace(
        () -> {
          List<String> old = earlier.names();
          record(
              Storage.child(folder, INCOMPLETE),
              List.of(
                  "tailbound is writing this table, or was killed while it did. Write it again."));
          return old;
        },
        staging,
        names);
  }

  /** Moves the earlier files out in their order, then the new ones in from staging in theirs. */
  void replace(Earlier earlier, String staging, List<String> names) throws IOException {
    recover();
    store.makeFolder(aside);
    store.create(lock).close();
    try {
      List<String> old = earlier.names();
      record(leaving, old);
      move(old, folder, aside);
      record(arriving, names);
      move(names, staging, folder);
      store.delete(leaving); // This commits the swap: it can no longer be undone.
    } catch (IOException | RuntimeException e) {
      undo();
      throw e;
    }
    finish();
  }

  /** Waits for another run's swap to end, and undoes it if it never does. */
  void recover() throws IOException {
    long deadline = System.currentTimeMillis() + PATIENCE.toMillis();
    for (Optional<FileEntry> held = store.find(lock); held.isPresent(); held = store.find(lock)) {
      long expiry = Math.min(deadline, held.get().modified() + PATIENCE.toMillis());
      if (System.currentTimeMillis() > expiry) {
        undo();
      } else {
        PassingFault.pause(POLL);
      }
    }
  }

  private void undo() throws IOException {
    if (store.find(leaving).isPresent()) {
      for (String name : reversed(recorded(arriving))) {
        store.delete(Storage.child(folder, name));
      }
      store.delete(arriving);
      for (String name : reversed(recorded(leaving))) {
        if (store.find(Storage.child(aside, name)).isPresent()) {
          move(List.of(name), aside, folder);
        }
      }
      store.delete(leaving);
    }
    finish();
  }

  private void finish() throws IOException {
    store.delete(Storage.child(folder, INCOMPLETE));
    // The lock goes last, with the work folder, so that no later swap finds these two.
    store.delete(aside);
    store.delete(arriving);
    store.delete(work);
  }

  private void move(List<String> names, String from, String to) throws IOException {
    for (String name : names) {
      store.rename(Storage.child(from, name), Storage.child(to, name));
    }
  }

  private void record(String journal, List<String> names) throws IOException {
    String draft = Storage.child(work, "draft");
    store.delete(draft);
    try (OutputStream out = store.create(draft)) {
      out.write(String.join("\n", names).getBytes(UTF_8));
    }
    store.rename(draft, journal);
  }

  private List<String> recorded(String journal) throws IOException {
    if (store.find(journal).isEmpty()) {
      return List.of();
    }
    try (InputStream in = store.open(journal)) {
      return new String(in.readAllBytes(), UTF_8).lines().filter(Swap::isPlainName).toList();
    }
  }

  /** A damaged journal must not make us move or delete a file outside the folder. */
  private static boolean isPlainName(String name) {
    return !name.contains("/") && !name.matches("\\.{0,2}");
  }

  private static List<String> reversed(List<String> names) {
    List<String> copy = new ArrayList<>(names);
    Collections.reverse(copy);
    return copy;
  }
}
