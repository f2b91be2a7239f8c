/** The command line: arguments, exit codes, progress, run.json and the Spark session's life. */
@NullMarked
package io.tailbound.cli;

import org.jspecify.annotations.NullMarked;
