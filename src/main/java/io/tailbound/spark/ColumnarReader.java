package io.tailbound.spark;

import java.io.Serializable;
import java.util.Iterator;

/** Checks what a planned partition yields, and copies it into a feed. */
interface ColumnarReader extends Serializable {
  /** Returns whether more is wanted. */
  boolean read(Iterator<?> partition, Feed feed) throws BadCell;
}
