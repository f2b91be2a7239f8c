package io.tailbound.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** The operations on one kind of file system. {@link Storage} picks the store for a location. */
public interface Store {
  Optional<FileEntry> find(String location) throws IOException;

  List<FileEntry> list(String folder) throws IOException;

  List<FileEntry> glob(String pattern) throws IOException;

  InputStream open(String location) throws IOException;

  /** Makes a new file in a folder that exists. Fails if the file does. */
  OutputStream create(String location) throws IOException;

  void makeFolder(String location) throws IOException;

  /** Moves a file, replacing any at the target: in one step where the file system can. */
  void rename(String from, String to) throws IOException;

  /** Deletes a file, or a folder and all in it, if it exists. */
  void delete(String location) throws IOException;
}
