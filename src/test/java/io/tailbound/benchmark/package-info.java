/** What {@code jobs/benchmark} runs. No test does, and none of it is in the jar. */
package io.tailbound.benchmark;
