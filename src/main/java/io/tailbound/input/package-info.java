/**
 * Reads what people write and save: names, numbers, text files, CSV, YAML and JSON. Whatever could
 * mean two things is refused with an {@link io.tailbound.input.InputException}, the only type here
 * that belongs to the public API.
 */
@NullMarked
package io.tailbound.input;

import org.jspecify.annotations.NullMarked;
