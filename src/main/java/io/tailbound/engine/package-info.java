/**
 * What every {@link io.tailbound.engine.Engine} shares: opening a problem's scenarios ({@link
 * io.tailbound.engine.Scenarios}), checking their cells, and the commands init and prepare.
 * Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.engine;

import org.jspecify.annotations.NullMarked;
