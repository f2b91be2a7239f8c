package io.tailbound.source;

import io.tailbound.input.InputException;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A format of the files at {@code scenarios.path}. Each engine has a reader for each. */
public enum FileFormat {
  PARQUET("parquet|parq|pq"),
  CSV("(csv|tsv|tab|psv)(\\.gz)?"),
  XLSX("xls[xm]");

  private static final String PARQUET_MAGIC = "PAR1";

  private final Pattern names;

  FileFormat(String extensions) {
    names = Pattern.compile("(?is).*\\.(" + extensions + ")");
  }

  /** Tells the files' one format from their names, or failing that from the first file's bytes. */
  static FileFormat of(String table, List<FileEntry> files, Storage storage) {
    Map<FileFormat, String> examples = new EnumMap<>(FileFormat.class);
    for (FileFormat format : values()) {
      files.stream()
          .map(FileEntry::name)
          .filter(format.names.asMatchPredicate())
          .findFirst()
          .ifPresent(name -> examples.put(format, name));
    }
    if (examples.size() > 1) {
      throw new InputException(
          "%s: it holds both %s. Name one file, or use a glob such as *.parquet."
              .formatted(table, String.join(" and ", examples.values())));
    }
    if (!examples.isEmpty()) {
      return examples.keySet().iterator().next();
    }
    byte[] start = storage.head(files.get(0).location(), PARQUET_MAGIC.length());
    return new String(start, StandardCharsets.ISO_8859_1).equals(PARQUET_MAGIC) ? PARQUET : CSV;
  }
}
