/**
 * The rules of each layout: which columns are lines, how a long or Oasis table becomes a wide one,
 * and what is refused or warned of. They reach the rows only through an engine's {@link
 * io.tailbound.layout.TableReader}, so nothing here knows Spark. Internal: not part of the public
 * API.
 */
@NullMarked
package io.tailbound.layout;

import org.jspecify.annotations.NullMarked;
