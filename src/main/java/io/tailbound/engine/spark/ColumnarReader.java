package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import java.io.Serializable;
import java.util.Iterator;

/** Checks what a planned partition yields, and copies it into a sink. */
interface ColumnarReader extends Serializable {
  /** Returns whether more is wanted. */
  boolean read(Iterator<?> partition, BatchSink sink) throws BadCell;
}
