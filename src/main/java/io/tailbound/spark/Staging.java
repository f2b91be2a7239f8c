package io.tailbound.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.spark.SparkFiles.Entry;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;

/** A hidden folder inside {@code --out}, where new files wait until all are complete. */
final class Staging implements AutoCloseable {
  private static final String PREFIX = ".tailbound-new-";

  /** A younger one may belong to a run that is still writing. */
  private static final Duration ABANDONED = Duration.ofDays(1);

  private final Store store;
  private final String location;

  Staging(Store store, String folder) throws IOException {
    this.store = store;
    location = SparkFiles.child(folder, PREFIX + UUID.randomUUID());
    store.makeFolder(location);
  }

  /** Makes an output folder, proves that it is writable, and clears up after killed runs. */
  static void prepare(SparkFiles files, String folder) {
    if (folder.isBlank()) {
      throw new InputException("--out is empty. Name a folder.");
    }
    files.writing(
        folder,
        store -> {
          if (store.find(folder).filter(entry -> !entry.folder()).isPresent()) {
            throw new InputException(
                "--out " + Credentials.hide(folder) + " is a file. Name a folder.");
          }
          store.makeFolder(folder);
          try (Staging probe = new Staging(store, folder)) {
            probe.write("probe", "");
          }
          new Swap(store, folder).recover();
          long cutoff = System.currentTimeMillis() - ABANDONED.toMillis();
          for (Entry entry : store.list(folder)) {
            // Object stores give folders no time.
            boolean old = entry.modified() > 0 && entry.modified() < cutoff;
            if (entry.name().startsWith(PREFIX) && old) {
              store.delete(entry.location());
            }
          }
        });
  }

  String location() {
    return location;
  }

  void write(String name, String content) throws IOException {
    try (OutputStream out = store.create(SparkFiles.child(location, name))) {
      out.write(content.getBytes(StandardCharsets.UTF_8));
    }
  }

  @Override
  public void close() throws IOException {
    store.delete(location);
  }
}
