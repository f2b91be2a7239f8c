/** The records that a solve, an evaluation or a frontier returns. They are public API. */
@NullMarked
package io.tailbound.result;

import org.jspecify.annotations.NullMarked;
