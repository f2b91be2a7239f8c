package io.tailbound.storage;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;

/** A hidden folder inside {@code --out}, where new files wait until all are complete. */
final class Staging implements AutoCloseable {
  private static final String PREFIX = ".tailbound-new-";

  /** A run that clears the folder deletes this file first. While it exists, nothing is lost. */
  private static final String CLAIM = ".claim";

  private final Store store;
  private final String folder;
  private final String location;

  Staging(Store store, String folder) throws IOException {
    this.store = store;
    this.folder = folder;
    location = Storage.child(folder, PREFIX + UUID.randomUUID());
    store.makeFolder(location);
    store.create(Storage.child(location, CLAIM)).close();
  }

  /** Makes an output folder, proves that it is writable, and clears up after killed runs. */
  static void prepare(Storage files, String folder) {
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
          new Staging(store, folder).close();
          new Swap(store, folder).recover();
          for (FileEntry entry : store.list(folder)) {
            if (entry.name().startsWith(PREFIX)) {
              store.delete(Storage.child(entry.location(), CLAIM));
              store.delete(entry.location());
            }
          }
        });
  }

  String location() {
    return location;
  }

  void write(String name, byte[] content) throws IOException {
    try (OutputStream out = store.create(Storage.child(location, name))) {
      out.write(content);
    }
  }

  /** Refuses to go on if a later run took these files for a killed run's, and deleted them. */
  void checkIntact() throws IOException {
    if (store.find(Storage.child(location, CLAIM)).isEmpty()) {
      throw new InputException(
          "Another run began to write to %s meanwhile. Give each run its own --out."
              .formatted(Credentials.hide(folder)));
    }
  }

  @Override
  public void close() throws IOException {
    store.delete(location);
  }
}
