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
 * undoes it from the two journal files, unless the last new file has come in. Until then a reader
 * finds the old files by the journal. The Python client does so too, and knows these names.
 */
final class Swap {
  /** This file lies among a table's parts while they move. It is not Parquet, so readers fail. */
  static final String INCOMPLETE = "INCOMPLETE-WRITE.parquet";

  /** This file lies among a result's files while they move, to tell a person where they went. */
  static final String NOTICE = "INCOMPLETE-WRITE.txt";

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
    String text = "tailbound is writing this table, or was killed while it did. Write it again.";
    replace(earlier, staging, names, INCOMPLETE, text);
  }

  /**
   * Replaces a result's files. The one that stands for the whole must leave first and come last.
   */
  void replaceResult(Earlier earlier, String staging, List<String> names) throws IOException {
    String text =
        """
        tailbound is replacing the result here, or was killed while it did, so files may be missing.
        No earlier file is lost: those that have left are in .tailbound-swap/earlier.
        The next run with this --out makes the folder whole again before it starts.
        """;
    replace(earlier, staging, names, NOTICE, text);
  }

  /** An earlier file that a swap has moved aside, as long as that swap is not committed. */
  Optional<FileEntry> findAside(String name) throws IOException {
    return store.find(leaving).isEmpty()
        ? Optional.empty()
        : store.find(Storage.child(aside, name));
  }

  /** Moves the earlier files out in their order, then the new ones in from staging in theirs. */
  private void replace(
      Earlier earlier, String staging, List<String> names, String marker, String text)
      throws IOException {
    recover();
    store.makeFolder(aside);
    store.create(lock).close();
    try {
      List<String> old = earlier.names();
      record(Storage.child(folder, marker), List.of(text));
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

  /** Waits for another run's swap to end, and ends it if it never does. */
  void recover() throws IOException {
    long deadline = System.currentTimeMillis() + PATIENCE.toMillis();
    for (Optional<FileEntry> held = store.find(lock); held.isPresent(); held = store.find(lock)) {
      long expiry = Math.min(deadline, held.get().modified() + PATIENCE.toMillis());
      if (System.currentTimeMillis() <= expiry) {
        PassingFault.pause(POLL);
        continue;
      }
      if (hasAllArrived()) {
        store.delete(leaving); // A reader may have taken the new files, so they stay.
      }
      undo();
    }
  }

  /** A folder proves nothing, since an object store moves it file by file. */
  private boolean hasAllArrived() throws IOException {
    List<String> names = reversed(recorded(arriving));
    return !names.isEmpty()
        && store.find(Storage.child(folder, names.get(0))).filter(e -> !e.folder()).isPresent();
  }

  private void undo() throws IOException {
    if (store.find(leaving).isPresent()) {
      for (String name : reversed(recorded(arriving))) {
        store.delete(Storage.child(folder, name));
      }
      store.delete(arriving);
      for (String name : reversed(recorded(leaving))) {
        restore(name);
      }
      store.delete(leaving);
    }
    finish();
  }

  /** An object store moves a folder file by file, so a part of it may never have left. */
  private void restore(String name) throws IOException {
    Optional<FileEntry> earlier = store.find(Storage.child(aside, name));
    if (earlier.isEmpty()) {
      return;
    }
    if (earlier.get().folder() && store.find(Storage.child(folder, name)).isPresent()) {
      for (FileEntry entry : store.list(Storage.child(aside, name))) {
        restore(Storage.child(name, entry.name()));
      }
    } else {
      move(List.of(name), aside, folder);
    }
  }

  private void finish() throws IOException {
    store.delete(Storage.child(folder, INCOMPLETE));
    store.delete(Storage.child(folder, NOTICE));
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
