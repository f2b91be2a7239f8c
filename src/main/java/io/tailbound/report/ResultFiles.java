package io.tailbound.report;

import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.study.StudyResult;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ForkJoinTask;

/**
 * The files that a command leaves in its output folder: each name with its text, to be written as
 * UTF-8. The JSON file holds the run's id and comes last. So if the files are written in this
 * order, a new id means that the others are complete.
 */
public final class ResultFiles {
  public static final String WORKBOOK = "result.xlsx";

  private static final String REPORT = "report.html";

  private ResultFiles() {}

  /** Reads the report's scripts now, so that a later report need not wait for them. */
  public static void loadScripts() {
    Assets.scripts();
  }

  /** The same three files whatever the status. With no mix, lines.csv has only its header. */
  public static Map<String, String> of(Result result, String runId) {
    // With thousands of lines, the JSON takes as long to write as the other two.
    ForkJoinTask<String> json =
        ForkJoinTask.adapt(() -> ResultJson.of(result, runId).toFile()).fork();
    Map<String, String> files = new LinkedHashMap<>();
    files.put("lines.csv", ResultCsv.lines(result));
    files.put(REPORT, Html.of(ResultPage.of(result, runId)));
    files.put("result.json", json.join());
    return files;
  }

  /** The bytes of {@link #WORKBOOK}, the one file that is not text. */
  public static byte[] workbook(Result result, String runId) {
    return ResultWorkbook.of(result, runId);
  }

  public static Map<String, String> of(Frontier frontier, String runId) {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("frontier.csv", ResultCsv.frontier(frontier));
    files.put(REPORT, Html.of(FrontierPage.of(frontier, runId)));
    files.put("frontier.json", ResultJson.of(frontier, runId).toFile());
    return files;
  }

  public static Map<String, String> of(StudyResult study, String runId) {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("runs.csv", StudyFiles.runs(study));
    files.put(REPORT, Html.of(StudyPage.of(study, runId)));
    files.put("study.json", StudyFiles.json(study, runId).toFile());
    return files;
  }
}
