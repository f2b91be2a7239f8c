package io.tailbound.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The folder of {@code --out}. It holds the result files of one run, and whatever else its owner
 * keeps there.
 */
public final class OutputFolder {
  /**
   * Scripts take these as the sign of a whole result. So they arrive last, in this order, and leave
   * first.
   */
  private static final List<String> MAIN_FILES =
      List.of("frontier.csv", "frontier.json", "result.json", "study.json");

  private static final Comparator<String> ARRIVAL = Comparator.comparing(MAIN_FILES::indexOf);

  /** For each file that we write, a word near its start that a user's file of that name lacks. */
  private static final Map<String, String> SIGNATURES =
      Map.of(
          "result.json",
          "format_version",
          "study.json",
          "format_version",
          "frontier.json",
          "format_version",
          "frontier.csv",
          "expected_result",
          "lines.csv",
          "expected_result",
          "runs.csv",
          "rows,run,seed",
          "result.xlsx",
          "<application>tailbound<",
          "report.html",
          "tailbound");

  private static final int SIGNATURE_BYTES = 4096;

  private final Storage files;
  private final String location;

  private OutputFolder(Storage files, String location) {
    this.files = files;
    this.location = location;
  }

  /**
   * Makes the folder if need be, and restores an earlier result that a killed run had moved aside.
   *
   * @throws InputException if it is not writable
   */
  public static OutputFolder open(Storage files, String location) {
    Staging.prepare(files, location);
    return new OutputFolder(files, location);
  }

  /** Whether some command writes a file of this name. */
  static boolean isResultFile(String name) {
    return SIGNATURES.containsKey(name);
  }

  /** Refuses the folder if writing files of these names would replace a user's own file. */
  public void checkReplaceable(Collection<String> names) {
    files.writing(location, store -> earlier(store, names));
  }

  /** Replaces the earlier result, of whatever command, by these files: all of them, or none. */
  public void publish(Map<String, String> contents) {
    publish(contents, Map.of());
  }

  /** The same, with some files that are not text. */
  public synchronized void publish(Map<String, String> contents, Map<String, byte[]> binaries) {
    List<String> names = new ArrayList<>(contents.keySet());
    names.addAll(binaries.keySet());
    names.sort(ARRIVAL);
    files.writing(
        location,
        store -> {
          try (Staging staging = new Staging(store, location)) {
            for (Map.Entry<String, byte[]> file : binaries.entrySet()) {
              staging.write(file.getKey(), file.getValue());
            }
            for (Map.Entry<String, String> file : contents.entrySet()) {
              staging.write(file.getKey(), file.getValue().getBytes(UTF_8));
            }
            new Swap(store, location)
                .replaceResult(() -> earlier(store, names), staging.location(), names);
          }
        });
  }

  /**
   * Replaces one file that is no part of a result, such as run.json. It waits for a result that is
   * being published and needs no running Spark, so a shutdown hook may call it.
   */
  public synchronized void write(String name, String content) {
    files.write(Storage.child(location, name), content.getBytes(UTF_8));
  }

  /** The earlier files to remove when files of these names are published, main files first. */
  private List<String> earlier(Store store, Collection<String> names) throws IOException {
    List<FileEntry> entries = store.list(location);
    boolean holdsResult = entries.stream().map(FileEntry::name).anyMatch(MAIN_FILES::contains);
    List<String> earlier = new ArrayList<>();
    for (FileEntry entry : entries) {
      boolean ours = isOurs(store, entry);
      boolean inTheWay = names.contains(entry.name());
      // A workbook that a spreadsheet has saved may hold the user's own work, even beside a result.
      boolean precious = entry.folder() || entry.name().endsWith(".xlsx");
      if (inTheWay && !ours && (precious || !holdsResult)) {
        throw new InputException(
            Credentials.hide(Storage.child(location, entry.name()))
                + " was not written by tailbound, and this run would replace it."
                + " Move it, or choose another --out.");
      }
      if (inTheWay || (ours && holdsResult)) {
        earlier.add(entry.name());
      }
    }
    earlier.sort(ARRIVAL.reversed());
    return earlier;
  }

  private static boolean isOurs(Store store, FileEntry entry) throws IOException {
    String signature = SIGNATURES.get(entry.name());
    if (signature == null || entry.folder()) {
      return false;
    }
    try (InputStream in = store.open(entry.location())) {
      String head = new String(in.readNBytes(SIGNATURE_BYTES), UTF_8);
      return head.toLowerCase(Locale.ROOT).contains(signature);
    }
  }
}
