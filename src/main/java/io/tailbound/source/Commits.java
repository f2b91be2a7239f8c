package io.tailbound.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Which files of one folder their writers have committed, by Databricks' markers. A write leaves
 * {@code _started_ID}, then parts with {@code -tid-ID-} in their names, and last {@code
 * _committed_ID}. That lists the parts which count, and the earlier files which they replace. Parts
 * that do not count stay in the folder until a vacuum.
 */
final class Commits {
  private static final String STARTED = "_started_";
  private static final String COMMITTED = "_committed_";
  private static final Pattern WRITE_ID = Pattern.compile("-tid-([0-9a-z]+)-");

  private final Set<String> names = new HashSet<>();
  private final Set<String> started = new HashSet<>();
  private final Map<String, Set<String>> added = new HashMap<>();
  private final Set<String> removed = new HashSet<>();

  /** Reads the markers among a folder's entries, and refuses a folder that lacks a listed part. */
  Commits(Storage storage, String folder, List<FileEntry> entries) {
    for (FileEntry entry : entries) {
      String name = entry.name();
      names.add(name);
      if (!entry.folder() && name.startsWith(STARTED)) {
        started.add(name.substring(STARTED.length()));
      } else if (!entry.folder() && name.startsWith(COMMITTED)) {
        read(storage, entry);
      }
    }
    requireListedParts(folder);
  }

  /** The id of the Databricks write that made a part. */
  static Optional<String> writeOf(String name) {
    Matcher id = WRITE_ID.matcher(name);
    return id.find() ? Optional.of(id.group(1)) : Optional.empty();
  }

  /** Whether a file is part of the table. One whose write left no marker is, as on Databricks. */
  boolean counts(String name) {
    Optional<Set<String>> listed = writeOf(name).map(added::get);
    return !removed.contains(name)
        && !isUnfinished(name)
        && listed.map(parts -> parts.contains(name)).orElse(true);
  }

  /** Whether a part is of a write that failed, or is still under way. */
  boolean isUnfinished(String name) {
    return writeOf(name).filter(id -> started.contains(id) && !added.containsKey(id)).isPresent();
  }

  Set<String> finishedWrites() {
    return added.keySet();
  }

  private void read(Storage storage, FileEntry marker) {
    String text = new String(storage.head(marker.location(), marker.bytes()), UTF_8);
    try {
      JsonObject changes = JsonParser.parseString(text).getAsJsonObject();
      added.put(marker.name().substring(COMMITTED.length()), listed(changes, "added"));
      removed.addAll(listed(changes, "removed"));
    } catch (JsonParseException | IllegalStateException | UnsupportedOperationException e) {
      throw new InputException(
          Credentials.hide(marker.location())
              + ": this list of committed parts is cut short or damaged. Wait for the write to"
              + " end, or write the table again.");
    }
  }

  private static Set<String> listed(JsonObject changes, String key) {
    Set<String> files = new TreeSet<>();
    JsonElement list = changes.get(key);
    if (list == null) {
      throw new JsonParseException(key);
    }
    list.getAsJsonArray().forEach(name -> files.add(name.getAsString()));
    return files;
  }

  /** Markers beside no part of any write say nothing: people rename a table's only part. */
  private void requireListedParts(String folder) {
    if (names.stream().noneMatch(name -> writeOf(name).isPresent())) {
      return;
    }
    added.forEach(
        (write, parts) -> {
          for (String part : parts) {
            if (!names.contains(part) && !removed.contains(part)) {
              throw new InputException(
                  "%s: %s lists the part %s, which is missing. Copy or write the table again."
                      .formatted(Credentials.hide(folder), COMMITTED + write, part));
            }
          }
        });
  }
}
