package io.tailbound.engine.spark;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.write;

import io.tailbound.source.FileSet;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlansTest {
  @TempDir Path table;

  @Test
  void aPartThatArrivesAfterTheCheckIsNotRead() {
    write(table.resolve("part-0.csv"), "a\n1\n");
    FileSet checked = new FileSet(Storage.withoutSession(), table.toString());
    write(table.resolve("part-1.csv"), "a\n2\n");

    refused(
        () -> Plans.load(checked, TestSpark.session().read().format("text"), "it is no table"),
        "Spark then found 2");
  }
}
