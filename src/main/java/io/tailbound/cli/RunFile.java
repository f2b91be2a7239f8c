package io.tailbound.cli;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import io.tailbound.engine.Versions;
import io.tailbound.storage.OutputFolder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The file in the output folder that tells how the latest run ended. */
record RunFile(OutputFolder folder, String name, String runId, String command, Instant started) {
  static final String BESIDE_RESULT = "run.json";

  /** Readers of Parquet pass over a name with an underscore, and would fail on any other. */
  static final String BESIDE_TABLE = "_run.json";

  /** Writes the file. Until the run has an ending its exit code is null, as it stays if killed. */
  void write(@Nullable Ending ending) {
    JsonObject json = new JsonObject();
    json.addProperty("format_version", 1);
    json.addProperty("run_id", runId);
    json.addProperty("command", command);
    json.addProperty("exit_code", ending == null ? null : ending.exitCode());
    json.addProperty(
        "message", ending == null ? "The run is under way, or was killed." : ending.message());
    json.addProperty("started", time(started));
    json.addProperty("ended", ending == null ? null : time(Instant.now()));
    json.addProperty("tailbound_version", Versions.tailbound());
    GsonBuilder style =
        new GsonBuilder().serializeNulls().disableHtmlEscaping().setPrettyPrinting();
    folder.write(name, style.create().toJson(json) + "\n");
  }

  private static String time(Instant instant) {
    return instant.truncatedTo(ChronoUnit.MILLIS).toString();
  }
}
