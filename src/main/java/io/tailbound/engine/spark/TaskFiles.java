package io.tailbound.engine.spark;

import io.tailbound.engine.Work;
import io.tailbound.input.InputException;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.io.Serializable;
import java.util.ArrayList;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkEnv;
import scala.Tuple2;

/**
 * Looks at files from inside a task, through Hadoop. That shows a Connect client the markers and
 * empty files that Spark's readers hide. A platform may keep its files from tasks, and then the
 * answer is empty.
 */
record TaskFiles(Request request, String location) implements Work<TaskFiles.Seen> {
  enum Request {
    LIST,
    GLOB,
    READ
  }

  /** The entries that were found, or the content that was read. */
  record Seen(ArrayList<FileEntry> entries, byte[] content) implements Serializable {}

  @Override
  public Seen run(int task) {
    ArrayList<FileEntry> entries = new ArrayList<>();
    byte[] content = new byte[0];
    try {
      Storage files = Executor.files();
      switch (request) {
        case LIST -> entries.addAll(files.list(location));
        case GLOB -> entries.addAll(files.glob(location));
        case READ -> content = files.head(location, Integer.MAX_VALUE);
      }
    } catch (InputException | SecurityException | LinkageError keptFromTasks) {
      entries.clear();
    }
    return new Seen(entries, content);
  }

  /** A class of its own, since the client loads the record and has neither Hadoop nor SparkEnv. */
  private static final class Executor {
    static Storage files() {
      Configuration settings = new Configuration();
      SparkEnv executor = SparkEnv.get();
      if (executor != null) {
        for (Tuple2<String, String> setting : executor.conf().getAllWithPrefix("spark.hadoop.")) {
          settings.set(setting._1(), setting._2());
        }
      }
      return Storage.ofDriver(() -> settings, () -> "");
    }
  }
}
