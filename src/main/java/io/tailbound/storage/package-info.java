/**
 * Reads and writes files by path or URI ({@link io.tailbound.storage.Storage}), and replaces a
 * result or a table whole. Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.storage;

import org.jspecify.annotations.NullMarked;
