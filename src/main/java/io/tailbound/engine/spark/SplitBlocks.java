package io.tailbound.engine.spark;

import io.tailbound.engine.ParquetBlocks;
import io.tailbound.engine.RowBlock;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.parquet.ParquetInput;
import io.tailbound.parquet.RowGroupExtent;
import io.tailbound.source.FileSet;
import io.tailbound.storage.FileEntry;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** One task's splits of a Parquet table, read in blocks with our own reader. */
final class SplitBlocks implements AutoCloseable {
  private final Iterator<Split> splits;
  private final ParquetBlocks.Selection selection;
  private final Configuration hadoop;
  private Split split;
  private @Nullable ParquetInput input;
  private @Nullable ParquetFooter footer;
  private @Nullable ParquetBlocks blocks;
  private ParquetBlocks.@Nullable Group group;
  private int nextGroup;

  /** The row groups of a file whose middles lie from one byte up to another, as in Spark. */
  record Split(String file, long fileBytes, long start, long end) implements Serializable {
    boolean holds(RowGroupExtent group) {
      long middle = Math.min(group.start() + group.bytes() / 2, fileBytes - 1);
      return middle >= start && middle < end;
    }
  }

  /** There must be a split. */
  SplitBlocks(List<Split> splits, ParquetBlocks.Selection selection, Configuration hadoop) {
    this.splits = splits.iterator();
    this.selection = selection;
    this.hadoop = hadoop;
    split = this.splits.next();
  }

  /** Divides files into so many tasks of about the same size, or fewer, in order. */
  static List<List<Split>> divide(List<FileEntry> files, int tasks) {
    long each = files.stream().mapToLong(FileEntry::bytes).sum() / tasks + 1;
    List<List<Split>> all = new ArrayList<>();
    long room = 0;
    for (FileEntry file : files) {
      for (long start = 0; start < file.bytes(); ) {
        if (room == 0) {
          all.add(new ArrayList<>());
          room = each;
        }
        long end = Math.min(file.bytes(), start + room);
        all.get(all.size() - 1).add(new Split(file.location(), file.bytes(), start, end));
        room -= end - start;
        start = end;
      }
    }
    return all;
  }

  /** The block that the rows are put in. */
  RowBlock block() {
    open();
    return Objects.requireNonNull(blocks).block();
  }

  /** Fills the block with the next rows. Returns false if there are none. */
  boolean next() {
    try {
      while (group == null || !group.next()) {
        closeGroup();
        if (!openGroup()) {
          return false;
        }
      }
      return true;
    } catch (InputException e) {
      throw worded(e);
    }
  }

  @Override
  public void close() {
    try (ParquetInput unused = input) {
      input = null;
      footer = null;
    } catch (IOException e) {
      throw ColumnarParquet.failure(split.file(), e);
    }
  }

  /** Closing a row group checks that its file has not changed. */
  private void closeGroup() {
    if (group != null) {
      group.close();
      group = null;
    }
  }

  private boolean openGroup() {
    while (true) {
      ParquetFooter now = open();
      for (; nextGroup < now.rowGroups().size(); nextGroup++) {
        if (split.holds(now.rowGroups().get(nextGroup))) {
          group =
              Objects.requireNonNull(blocks)
                  .open(
                      Objects.requireNonNull(input), now, nextGroup++, FileSet.stem(split.file()));
          return true;
        }
      }
      if (!splits.hasNext()) {
        return false;
      }
      close();
      split = splits.next();
      nextGroup = 0;
    }
  }

  private ParquetFooter open() {
    if (footer != null) {
      return footer;
    }
    try {
      input = ColumnarParquet.open(new Path(split.file()), hadoop);
      if (input.length() != split.fileBytes()) {
        throw new InputException(
            Credentials.hide(split.file())
                + ": the file has changed. Leave the table unchanged during a run.");
      }
      ParquetFooter read = ParquetFooter.read(input);
      blocks = blocks == null ? new ParquetBlocks(selection, read) : blocks;
      footer = read;
      return read;
    } catch (IOException e) {
      throw ColumnarParquet.failure(split.file(), e);
    } catch (InputException e) {
      throw worded(e);
    }
  }

  private RuntimeException worded(InputException e) {
    return e.getCause() instanceof IOException io ? ColumnarParquet.failure(split.file(), io) : e;
  }
}
