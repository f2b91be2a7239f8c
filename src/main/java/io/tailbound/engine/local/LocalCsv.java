package io.tailbound.engine.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.parquet.LocalInput;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.CsvBlocks;
import io.tailbound.source.CsvBlocks.FileLine;
import io.tailbound.source.CsvHead;
import io.tailbound.source.CsvNote;
import io.tailbound.source.CsvParser;
import io.tailbound.source.CsvParser.Parsed;
import io.tailbound.source.CsvSource;
import io.tailbound.source.FileSet;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.RowCondition;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Runs {@link CsvBlocks} over local files. A wide table is parsed once, into a copy. */
final class LocalCsv extends LocalReader {
  /** A plain file is parsed in blocks of this many bytes, side by side. */
  private static final long BLOCK_BYTES = 1 << 22;

  /** A number takes 8 bytes in the heap, and seldom more than this many times as much as text. */
  private static final int TEXT_TO_HEAP = 4;

  private final CsvHead head;
  private final CsvSource csv;
  private final List<NumberCopy> copies = new ArrayList<>();

  /** Whether the head holds the whole table. */
  private final boolean small;

  /** The lines of a file from a byte up to another, as {@link FileLines} divides them. */
  private record Block(FileEntry file, long start, long end) {
    static Block whole(FileEntry file) {
      return new Block(file, 0, Long.MAX_VALUE);
    }
  }

  LocalCsv(
      LocalEngine engine,
      FileSet set,
      List<String> folders,
      ScenarioSource source,
      HeapAllowance heap) {
    super(engine, heap);
    head = CsvHead.read(set, source, engine.files());
    small = !head.held().isEmpty();
    if (!small && !Arrays.equals("\r\n".getBytes(head.charset()), new byte[] {'\r', '\n'})) {
      throw new NeedsSpark("the CSV is in " + head.charset() + ", and is not one small file");
    }
    if (!small) { // Spark's driver reads a small file itself, with no checksums.
      Threads.map(set.files().size(), index -> requireChecksums(set.files().get(index)));
    }
    // Only a filter asks whether a folder holds numbers, and this engine runs none.
    Map<String, Boolean> untyped = new LinkedHashMap<>();
    if (!small) {
      folders.forEach(folder -> untyped.put(folder, false));
    }
    csv = new CsvSource(set, head, untyped, source, log());
  }

  @Override
  public RawTable table() {
    return csv.table();
  }

  @Override
  public void keepRows(List<RowCondition> conditions) {
    csv.keepRows(conditions);
  }

  @Override
  public List<List<String>> preview(List<RawColumn> columns) {
    return csv.preview(columns);
  }

  @Override
  void readRows(Projection projection, Predicate<List<@Nullable Object>> taker) {
    CsvParser parser = csv.parser(projection);
    for (FileEntry file : table().files()) {
      if (!read(Block.whole(file), parser, taker)) {
        return;
      }
    }
  }

  @Override
  Runner readWide(Projection projection, WideSchema schema) {
    CsvParser parser = csv.parser(projection);
    int width = projection.numbers().size();
    List<NumberCopy.Rows> blocks;
    try {
      blocks = parse(table().files().stream().flatMap(this::blocks).toList(), parser, width);
    } catch (InputException perhapsFromACut) {
      // A block may have ended inside quotes, and does not know its first line's number. Whole
      // files have neither doubt, so they decide.
      blocks = parse(table().files().stream().map(Block::whole).toList(), parser, width);
    }
    log().countScan();
    long rows = blocks.stream().mapToLong(NumberCopy.Rows::count).sum();
    return new LocalRunner(schema, List.copyOf(blocks), rows);
  }

  @Override
  long leastBytesOfSums() {
    return table().files().stream().mapToLong(FileEntry::bytes).sum() / TEXT_TO_HEAP;
  }

  @Override
  public void close() {
    copies.forEach(NumberCopy::close);
  }

  /** With one column a blank line is an empty cell, which could not be seen at a block's end. */
  private Stream<Block> blocks(FileEntry file) {
    if (small || isGzip(file) || table().columns().size() == 1) {
      return Stream.of(Block.whole(file));
    }
    return Stream.iterate(0L, start -> start < file.bytes(), start -> start + BLOCK_BYTES)
        .map(start -> new Block(file, start, start + BLOCK_BYTES));
  }

  /** The numbers of each block. The parser checks each cell. */
  private List<NumberCopy.Rows> parse(List<Block> blocks, CsvParser parser, int width) {
    NumberCopy copy = new NumberCopy(width, heap.copy());
    copies.add(copy);
    return Threads.map(
        blocks.size(),
        index -> {
          NumberCopy.Rows rows = copy.new Rows();
          read(
              blocks.get(index),
              parser,
              row -> {
                rows.add(row);
                return true;
              });
          return rows.finish();
        });
  }

  /** Passes a block's rows to the taker, and refuses its first fault. Returns whether to go on. */
  private boolean read(Block block, CsvParser parser, Predicate<List<@Nullable Object>> taker) {
    if (small) {
      FileLine whole = head.held().get(table().files().indexOf(block.file()));
      return take(new CsvBlocks(List.of(whole).iterator(), parser, UTF_8.name()), taker);
    }
    FileEntry file = block.file();
    String name = Credentials.hide(file.location());
    try (InputStream stored = files().open(file.location());
        InputStream plain = isGzip(file) ? new GZIPInputStream(stored, 1 << 16) : stored) {
      plain.skipNBytes(block.start());
      FileLines lines = new FileLines(plain, name, block.start(), block.end());
      if (block.start() == 0 && !lines.hasNext()) {
        throw new InputException(name + ": the file is empty. Write it again, or move it away.");
      }
      boolean more = take(new CsvBlocks(lines, parser, head.charset().name()), taker);
      requireUnchanged(file, name);
      return more;
    } catch (IOException | UncheckedIOException e) {
      Threads.stopIfInterrupted();
      throw CsvHead.unreadable(name, e);
    }
  }

  private static boolean take(CsvBlocks rows, Predicate<List<@Nullable Object>> taker) {
    while (rows.hasNext()) {
      Parsed row = rows.next();
      CsvNote note = row.note();
      // With no filter to drop a row, every fault stands.
      if (note != null && note.kind() != CsvNote.Kind.BLOCK_END) {
        throw note.refusal(0);
      }
      if (note == null && !taker.test(row.values())) {
        return false;
      }
    }
    return true;
  }

  private static FileEntry requireChecksums(FileEntry file) {
    String name = Credentials.hide(file.location());
    try (LocalInput input = LocalInput.open(Storage.localPath(file.location()), name)) {
      if (!input.matchesChecksums(0, input.length())) {
        throw new InputException(
            name
                + ": the file fails the checksums in the .crc file beside it, so it is corrupt or"
                + " was edited. Write it again, or after an edit delete that file.");
      }
      return file;
    } catch (IOException e) {
      throw CsvHead.unreadable(name, e);
    }
  }

  private void requireUnchanged(FileEntry listed, String name) {
    FileEntry now = files().find(listed.location()).orElse(null);
    if (now == null || now.bytes() != listed.bytes() || now.modified() != listed.modified()) {
      throw new InputException(
          name + ": the file has changed. Leave the table unchanged during a run.");
    }
  }

  private static boolean isGzip(FileEntry file) {
    return file.name().endsWith(".gz");
  }
}
