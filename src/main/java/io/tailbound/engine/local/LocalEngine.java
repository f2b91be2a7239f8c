package io.tailbound.engine.local;

import io.tailbound.engine.Engine;
import io.tailbound.engine.Versions;
import io.tailbound.engine.Work;
import io.tailbound.layout.TableReader;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.FileSet;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.TableLogs;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads tables on this machine's disk, with no Spark session. It throws {@link NeedsSpark} for
 * anything that it would not read exactly as Spark does.
 */
public final class LocalEngine implements Engine {
  /**
   * A table's copy may take the heap divided by this. The solver's samples are sized to the rest,
   * and at a heap of 2 GB this is about what they leave for a Spark session.
   */
  private static final int HEAP_DIVISOR = 8;

  private static final Pattern PARTITION_FOLDER = Pattern.compile("(\\w+)=[^=]+");

  private final Storage files;
  private final long copyBytes;
  private final boolean readsDataset;

  public LocalEngine(Storage files) {
    this(files, usualCopyBytes(), false);
  }

  LocalEngine(Storage files, long copyBytes, boolean readsDataset) {
    this.files = files;
    this.copyBytes = copyBytes;
    this.readsDataset = readsDataset;
  }

  /** For a Parquet file that holds a caller's DataFrame, and is named as one in the result. */
  public static LocalEngine ofDataset(Storage files) {
    return new LocalEngine(files, usualCopyBytes(), true);
  }

  private static long usualCopyBytes() {
    return Runtime.getRuntime().maxMemory() / HEAP_DIVISOR;
  }

  @Override
  public TableReader open(ScenarioSource source) {
    String path = source.path();
    if (path == null) {
      throw new NeedsSpark("the problem has no scenarios.path");
    }
    if (!files.isLocal(path)) {
      throw new NeedsSpark("the scenarios are not on this machine's disk");
    }
    if (TableLogs.isDeltaTable(path, files)) {
      throw new NeedsSpark("the scenarios are a Delta table");
    }
    FileSet set = new FileSet(files, path);
    if (set.isStreamOutput()) {
      throw new NeedsSpark("a streaming job wrote the scenarios");
    }
    TableReader reader = open(set, partitionColumns(set), source);
    set.warnOfUnfinishedWrites(reader.log());
    return reader;
  }

  /** Opens one file, without the columns of any partition folders above it. */
  TableReader openFile(ScenarioSource file) {
    return open(new FileSet(files, Objects.requireNonNull(file.path())), List.of(), file);
  }

  private TableReader open(FileSet set, List<String> folders, ScenarioSource source) {
    HeapAllowance heap = new HeapAllowance(copyBytes);
    return switch (set.format()) {
      case PARQUET -> new LocalParquet(this, set, folders, heap);
      case CSV, XLSX -> new LocalCsv(this, set, folders, source, heap);
    };
  }

  /** This engine's readers name a bad file and heed an interrupt themselves. */
  @Override
  public <T> T reading(ScenarioSource source, Supplier<T> work) {
    return work.get();
  }

  @Override
  public <T extends Serializable> List<T> run(int count, Work<T> work) {
    return Threads.map(count, work::run);
  }

  /** That of the Spark whose linear algebra the solver uses on either engine. */
  @Override
  public String sparkVersion() {
    return Versions.sparkOnClasspath();
  }

  RawTable parquetTable(FileSet set, List<RawColumn> columns) {
    return readsDataset
        ? new RawTable(DATASET, "dataset", columns, List.of())
        : new RawTable(set.name(), "parquet", columns, set.files());
  }

  Storage files() {
    return files;
  }

  /**
   * The columns of the partition folders, outermost first. Spark has rules of its own for folders
   * that differ between files or lie above the table, so only the plain case is taken here.
   */
  private static List<String> partitionColumns(FileSet set) {
    List<String> files = set.files().stream().map(FileEntry::location).toList();
    Set<String> anywhere = FileSet.partitionColumns(files).keySet();
    if (anywhere.isEmpty()) {
      return List.of();
    }
    String base = set.baseFolder().orElse(Storage.child(set.roots().get(0).location(), ""));
    List<List<String>> below =
        files.stream().map(file -> folderColumns(base, file)).distinct().toList();
    List<String> columns = below.get(0);
    if (below.size() > 1
        || columns.size() != anywhere.size()
        || !anywhere.equals(Set.copyOf(columns))) {
      throw new NeedsSpark(
          "the partition folders, such as year=2030, differ or lie above the table");
    }
    return columns;
  }

  /** The column of each folder from the base down to the file; empty text for any other folder. */
  private static List<String> folderColumns(String base, String file) {
    if (!file.startsWith(base)) {
      return List.of("");
    }
    List<String> steps = List.of(file.substring(base.length()).split("/", -1));
    return steps.subList(0, steps.size() - 1).stream()
        .map(PARTITION_FOLDER::matcher)
        .map(folder -> folder.matches() ? folder.group(1) : "")
        .toList();
  }
}
