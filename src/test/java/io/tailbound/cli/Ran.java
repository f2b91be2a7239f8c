package io.tailbound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.engine.spark.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What a command did. */
record Ran(int exitCode, String out, String err) {
  /** Runs it in this JVM, on the tests' session. */
  static Ran command(Object... args) {
    TestSpark.session();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Ending ending =
        new Invocation(Host.GUEST, new Console(out, err, false))
            .execute(Arrays.stream(args).map(String::valueOf).toList());
    return new Ran(ending.exitCode(), out.toString(UTF_8), err.toString(UTF_8));
  }

  static JsonObject json(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }
}
