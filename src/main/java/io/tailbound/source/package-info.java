/**
 * The rules of each file format: which files make a table, what its columns hold, and what is
 * refused. A table becomes a {@link io.tailbound.source.RawTable}, which knows its columns but not
 * what they mean. An engine does the reading, so nothing here knows Spark. Internal: not part of
 * the public API.
 */
@NullMarked
package io.tailbound.source;

import org.jspecify.annotations.NullMarked;
