/**
 * Gives a stored table its meaning: which columns are lines, and how a long or Oasis table becomes
 * a wide one. Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.spark.layout;

import org.jspecify.annotations.NullMarked;
