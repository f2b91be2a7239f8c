/**
 * {@link io.tailbound.Tailbound}, the entry point for Java and Scala callers. The other types here
 * serve the command line and the Python client, and are not public API.
 */
@NullMarked
package io.tailbound;

import org.jspecify.annotations.NullMarked;
