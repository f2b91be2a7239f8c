package io.tailbound.storage;

import io.tailbound.input.Credentials;
import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Files by path or URI: local, on a Hadoop file system, or behind a Spark Connect server. A failure
 * is a {@link PassingFault} or else an {@link InputException}. Both name the file, with no
 * credentials.
 */
public final class Storage implements FileAccess {
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

  /** Databricks mounts these on the driver, where Hadoop would look for them in DBFS. */
  private static final Pattern MOUNT = Pattern.compile("(dbfs:)?/Volumes/|/Workspace/|/dbfs/");

  /**
   * Splits a glob whose folders have a wildcard from its last step. One with braces is left whole,
   * since they may span a slash.
   */
  private static final Pattern WILD_FOLDERS =
      Pattern.compile("([^{]*(?<!\\\\)[*?\\[][^{]*)/([^/{]+)/?");

  private static final String HADOOP_PREFIX = "spark.hadoop.";
  private static final Store LOCAL = new LocalStore();

  private final @Nullable Supplier<Configuration> sessionSettings;
  private final @Nullable Supplier<String> submittedFiles;
  private final @Nullable Store server;
  private @Nullable HadoopStore hadoop;

  private Storage(
      @Nullable Supplier<Configuration> sessionSettings,
      @Nullable Supplier<String> submittedFiles,
      @Nullable Store server) {
    this.sessionSettings = sessionSettings;
    this.submittedFiles = submittedFiles;
    this.server = server;
  }

  /** For use with no Spark session. It knows the Hadoop settings that spark-submit was given. */
  public static Storage withoutSession() {
    return new Storage(null, null, null);
  }

  /** For a driver, given its Hadoop settings and the folder of the files sent with --files. */
  public static Storage ofDriver(Supplier<Configuration> settings, Supplier<String> submitted) {
    return new Storage(settings, submitted, null);
  }

  /** For a Spark Connect client, which asks the server for the files that it cannot see itself. */
  public static Storage ofClient(Store server) {
    return new Storage(null, null, new RetryingStore(server));
  }

  /** A glob that matches just this location, whatever characters it has. */
  public static String literal(String location) {
    return location.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  /** The path of a location that {@link #isLocal}. */
  public static Path localPath(String location) {
    return LocalStore.path(location);
  }

  /** The location of a name inside a folder. */
  public static String child(String folder, String name) {
    return folder.isEmpty() || folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  @Override
  public byte[] read(String location, int maxBytes) {
    String found = locate(location);
    Optional<FileEntry> inPlace = find(found);
    FileEntry entry =
        inPlace
            .or(() -> setAside(found))
            .orElseThrow(() -> refusal(location, "does not exist. Check the path."));
    String source = inPlace.isPresent() ? found : entry.location();
    if (entry.folder()) {
      throw refusal(location, "is a folder. Name a file in it.");
    }
    byte[] bytes = entry.bytes() > maxBytes ? null : head(source, maxBytes + 1L);
    if (bytes == null || bytes.length > maxBytes) {
      throw refusal(
          location, "is longer than the limit of " + maxBytes + " bytes. Check that it is meant.");
    }
    return bytes;
  }

  /** A result's file that a run has moved aside, and has not replaced yet or was killed before. */
  private Optional<FileEntry> setAside(String location) {
    int name = location.lastIndexOf('/') + 1;
    String folder = location.substring(0, name);
    return OutputFolder.isResultFile(location.substring(name))
        ? reading(folder, store -> new Swap(store, folder).findAside(location.substring(name)))
        : Optional.empty();
  }

  @Override
  public String resolve(String file, String path) {
    if (hasScheme(path) || path.startsWith("/")) {
      return path;
    }
    String found = locate(file);
    return found.substring(0, found.lastIndexOf('/') + 1) + path.replaceFirst("^(\\./)+(?=.)", "");
  }

  /** A spelling that means the same from any folder: a URI, or on this machine an absolute path. */
  public String absolute(String location) {
    return isLocal(location)
        ? localPath(location).toAbsolutePath().normalize().toString()
        : find(location).map(FileEntry::location).orElse(location);
  }

  public Optional<FileEntry> find(String location) {
    return reading(location, store -> store.find(location));
  }

  public boolean exists(String location) {
    return find(location).isPresent();
  }

  /** What a folder holds, by name. */
  public List<FileEntry> list(String folder) {
    return sorted(reading(folder, store -> store.list(folder)));
  }

  /** What matches a pattern, by name. Through Connect, a folder may be given as its files. */
  public List<FileEntry> glob(String pattern) {
    Matcher steps = WILD_FOLDERS.matcher(pattern);
    if (server != null || isLocal(pattern) || !steps.matches()) {
      return globAtOnce(pattern);
    }
    // Hadoop would list the matching folders one after the other.
    List<String> inEach =
        glob(steps.group(1)).stream()
            .filter(FileEntry::folder)
            .map(folder -> child(literal(folder.location()), steps.group(2)))
            .toList();
    return sorted(forEach(inEach, this::globAtOnce).stream().flatMap(List::stream).toList());
  }

  private List<FileEntry> globAtOnce(String pattern) {
    return sorted(
        attempt("read", pattern, () -> (server == null ? store(pattern) : server).glob(pattern)));
  }

  /** Asks the same of many locations: side by side, unless they are on this machine. */
  public <T> List<T> forEach(List<String> locations, Function<String, T> request) {
    return locations.size() < 2 || (server == null && isLocal(locations.get(0)))
        ? locations.stream().map(request).toList()
        : SideBySide.map(locations, request);
  }

  public InputStream open(String location) {
    return reading(location, store -> store.open(location));
  }

  /** The first bytes of a file, or all of a shorter one. */
  public byte[] head(String location, long bytes) {
    return reading(
        location,
        store -> {
          try (InputStream in = store.open(location)) {
            return in.readNBytes((int) Math.min(bytes, Integer.MAX_VALUE));
          }
        });
  }

  /** Writes a file, and its folder if need be. No reader sees part of the content. */
  public void write(String location, byte[] content) {
    String folder = location.substring(0, location.lastIndexOf('/') + 1);
    String draft = folder + ".tailbound-" + UUID.randomUUID();
    writing(
        location,
        store -> {
          store.makeFolder(folder.isEmpty() ? "." : folder);
          try {
            try (OutputStream out = store.create(draft)) {
              out.write(content);
            }
            store.rename(draft, location);
          } catch (IOException e) {
            store.delete(draft);
            throw e;
          }
        });
  }

  /** Deletes a file, or a folder and all in it, if it exists. */
  public void delete(String location) {
    writing(location, store -> store.delete(location));
  }

  /** The session's Hadoop settings. A Connect session has none. */
  public Optional<Configuration> hadoopConfiguration() {
    return server == null ? Optional.of(hadoop().configuration()) : Optional.empty();
  }

  /** Changes files at a location, and names it in any failure. */
  void writing(String location, Change change) {
    attempt(
        "write",
        location,
        () -> {
          change.apply(store(location));
          return true;
        });
  }

  Staging stage(String folder) {
    return attempt("write", folder, () -> new Staging(store(folder), folder));
  }

  /** Spells out a Connect client's relative path, which the server would resolve differently. */
  String forWriter(String location) {
    boolean clientRelative = server != null && !hasScheme(location) && !location.startsWith("/");
    return clientRelative ? child(System.getProperty("user.dir"), location) : location;
  }

  private <T> T reading(String location, Query<T> query) {
    return attempt("read", location, () -> query.apply(reader(location)));
  }

  /** A Connect client reads what it can see itself, and asks the server for the rest. */
  private Store reader(String location) {
    if (server == null) {
      return store(location);
    }
    return isLocal(location) && Files.exists(localPath(location)) ? LOCAL : server;
  }

  private Store store(String location) {
    return isLocal(location) ? LOCAL : new RetryingStore(hadoop());
  }

  /** Whether a location is on this machine's disk, or mounted on it. */
  public boolean isLocal(String location) {
    if (location.regionMatches(true, 0, "file:", 0, "file:".length())) {
      return true;
    }
    if (System.getenv("DATABRICKS_RUNTIME_VERSION") != null
        && MOUNT.matcher(location).lookingAt()) {
      return true;
    }
    return !hasScheme(location)
        && (isPlainlyLocal() || isConnectClient() || hadoop().defaultsToLocal());
  }

  /**
   * Whether the default file system is known to be this machine's without reading Hadoop's
   * settings, which takes longer than a small solve.
   */
  private boolean isPlainlyLocal() {
    if (sessionSettings != null
        || server != null
        || System.getProperty(HADOOP_PREFIX + "fs.default.name") != null) {
      return false;
    }
    String named = System.getProperty(HADOOP_PREFIX + "fs.defaultFS");
    return named == null ? !SiteSettings.EXIST : named.startsWith("file:");
  }

  /** Looks once, and only if asked, since it opens every jar on the classpath. */
  private static final class SiteSettings {
    static final boolean EXIST =
        Stream.of("core-site.xml", "hadoop-site.xml").anyMatch(SiteSettings::exists);

    private static boolean exists(String file) {
      ClassLoader context = Thread.currentThread().getContextClassLoader();
      return (context == null ? Storage.class.getClassLoader() : context).getResource(file) != null;
    }
  }

  /** Before a session starts, a Connect client is known by spark.remote or by lacking Hadoop. */
  private boolean isConnectClient() {
    if (sessionSettings != null || server != null) {
      return server != null;
    }
    return System.getProperty("spark.remote") != null
        || Storage.class.getResource("/org/apache/hadoop/fs/FileSystem.class") == null;
  }

  private String locate(String location) {
    return submittedFiles == null || hasScheme(location)
        ? location
        : new SentFiles(this, submittedFiles).locate(location);
  }

  private synchronized HadoopStore hadoop() {
    if (hadoop == null) {
      hadoop = new HadoopStore(sessionSettings == null ? submitted() : sessionSettings.get());
    }
    return hadoop;
  }

  private static Configuration submitted() {
    Configuration configuration = new Configuration();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(HADOOP_PREFIX)) {
        configuration.set(key.substring(HADOOP_PREFIX.length()), System.getProperty(key));
      }
    }
    return configuration;
  }

  private static boolean hasScheme(String location) {
    return SCHEME.matcher(location).lookingAt();
  }

  private static List<FileEntry> sorted(List<FileEntry> entries) {
    return entries.stream().sorted(Comparator.comparing(FileEntry::location)).toList();
  }

  private static InputException refusal(String location, String reason) {
    return new InputException(Credentials.hide(location) + " " + reason);
  }

  private <T> T attempt(String verb, String location, Action<T> action) {
    try {
      return action.run();
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException | NoClassDefFoundError e) {
      if (StorageFaults.mayPass(e)) {
        throw PassingFault.of(verb, location, e);
      }
      String reason = StorageFaults.explain(e);
      if (server != null && verb.equals("write") && !isLocal(location)) {
        reason +=
            " Through Spark Connect it is the client that writes: choose a folder that it has"
                + " mounted, such as one under /Volumes.";
      }
      // The cause is left out, since a file system's own message may hold credentials.
      throw new InputException(
          "Cannot %s %s: %s".formatted(verb, Credentials.hide(location), reason));
    }
  }

  /** Work that changes a store. */
  interface Change {
    void apply(Store store) throws IOException;
  }

  private interface Query<T> {
    T apply(Store store) throws IOException;
  }

  private interface Action<T> {
    T run() throws IOException;
  }
}
