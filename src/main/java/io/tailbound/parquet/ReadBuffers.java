package io.tailbound.parquet;

import java.util.ArrayList;
import java.util.List;

/**
 * The memory that one thread reuses from row group to row group, and from file to file. It serves
 * one open {@link RowGroupReader} at a time.
 */
public final class ReadBuffers {
  /** The most levels or dictionary indices that are decoded at once. They stay in the cache. */
  static final int STEP = 2048;

  // What follows is shared by the cursors, so none of it outlives one call to a cursor.
  final FileWindow window = new FileWindow();
  final PageBuffer dictionaryPage = new PageBuffer();
  final PageBuffer spare = new PageBuffer();
  final int[] levels = new int[STEP];
  final int[] indices = new int[STEP];

  private final List<PageBuffer> pages = new ArrayList<>();
  private int lent;
  private boolean inUse;

  /** Makes buffers that are empty, and grow to the size of the pages that they meet. */
  public ReadBuffers() {}

  void acquire() {
    if (inUse) {
      throw new IllegalStateException("The buffers serve a row group that is still open");
    }
    inUse = true;
  }

  /** A page buffer that is the caller's own until {@link #release}. */
  PageBuffer lendPage() {
    if (lent == pages.size()) {
      pages.add(new PageBuffer());
    }
    return pages.get(lent++);
  }

  void release() {
    inUse = false;
    lent = 0;
    window.forget();
  }
}
