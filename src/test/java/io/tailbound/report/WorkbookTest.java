package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.result.LineFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.storage.OutputFolder;
import io.tailbound.storage.Storage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** result.xlsx, as fastexcel's reader sees it. */
class WorkbookTest {
  @Test
  void eachSheetHoldsItsFiguresAsNumbers() throws IOException {
    var sheets = read(SignedExample.result(Status.FEASIBLE, -120.0));

    assertThat(sheets.get("Summary"))
        .contains(
            row("Status", "feasible"), row("Capital", 400.0, 360.0), row("Lower bound", -120.0));
    assertThat(sheets.get("Lines").get(1))
        .startsWith("gulf", 0.035, null, 0.043, -0.008, 9.0, 100.0, 0.25);
    assertThat(sheets.get("Limits").get(2))
        .isEqualTo(
            row(
                "florida",
                "1 in 250 OEP PML (peril wind, zone FL or GA)",
                "occurrence",
                "var",
                0.996,
                250.0,
                100.0,
                100.0,
                310.0,
                9.0,
                1.0,
                true,
                false,
                null,
                90.0,
                279.0));
    assertThat(sheets.get("Return periods"))
        .contains(row("Aggregate loss, AEP", 100.0, 100.0, 90.0, 10.0, true, "capital"));
    assertThat(sheets.get("Constraints")).contains(row("panel", 2.0, null, 2.0, true, false));
    assertThat(read(Examples.PLAIN.optimal()).get("Groups"))
        .contains(row("parity", "even", 1.0, 2.0, 5.0, 15.0, 0.5, 3.0, 2.0, 15.0));
  }

  @Test
  void theFiguresOnFreshScenariosAreNumbersToo() throws IOException {
    var sheets = read(FreshResultTest.flattered());

    assertThat(sheets.get("Summary"))
        .contains(row("Fresh capital", 24.64), row("Gain", 2.0), row("Risk-adjusted gain", 1.0))
        .contains(row("Scenarios for a small optimism", 1_234_567.0));
    assertThat(sheets.get("Limits").get(1)).endsWith(24.64, 24.64 / 22);
  }

  /** The reader leaves the format's escapes as they are, where a spreadsheet would undo them. */
  @Test
  void namesStayTextAndNumbersKeepEveryBit() throws IOException {
    List<String> names = new ArrayList<>(Examples.AWKWARD_NAMES);
    names.addAll(List.of("007", "1e5", "TRUE", " padded\r", "😀", "_x0041_"));
    Result result = new Examples(names, Math.PI * 1e-7, Examples.PLAIN.objective()).optimal();
    List<List<Object>> rows = read(result).get("Lines").subList(1, names.size() + 1);

    assertThat(rows.stream().map(row -> row.get(0)).toList())
        .isEqualTo(
            names.stream()
                .map(name -> name.replace("_x", "_x005F_x").replace("\u001b", "_x001B_"))
                .toList());
    assertThat(rows.stream().map(row -> row.get(6)).toList())
        .isEqualTo(result.mix().lines().stream().map(LineFigures::capital).toList());
  }

  @Test
  void aResultWithNoMixHasTheSameSheets() throws IOException {
    var sheets = read(Examples.PLAIN.infeasible());

    assertThat(sheets.keySet())
        .containsExactly("Summary", "Lines", "Limits", "Return periods", "Constraints", "Groups");
    assertThat(sheets.get("Summary"))
        .contains(row("Conflict", "volume"), row("Capital", null, 37.5));
    assertThat(sheets.get("Lines")).hasSize(1);
  }

  @Test
  void aLaterRunKnowsTheWorkbookAsItsOwn(@TempDir Path folder) {
    OutputFolder out = OutputFolder.open(Storage.withoutSession(), folder.toString());
    Result result = Examples.PLAIN.optimal();
    out.publish(
        ResultFiles.of(result, "run"),
        Map.of(ResultFiles.WORKBOOK, ResultFiles.workbook(result, "run")));
    assertThat(folder.resolve(ResultFiles.WORKBOOK)).isNotEmptyFile();

    out.publish(ResultFiles.of(Examples.PLAIN.frontier(), "run"));
    assertThat(folder.resolve(ResultFiles.WORKBOOK)).doesNotExist();
  }

  private static List<Object> row(Object... cells) {
    return Arrays.asList(cells);
  }

  private static Map<String, List<List<Object>>> read(Result result) throws IOException {
    Map<String, List<List<Object>>> sheets = new LinkedHashMap<>();
    try (var book =
        new ReadableWorkbook(new ByteArrayInputStream(ResultFiles.workbook(result, "run")))) {
      for (var sheet : book.getSheets().toList()) {
        sheets.put(
            sheet.getName(),
            sheet.read().stream()
                .map(row -> row.stream().map(WorkbookTest::value).toList())
                .toList());
      }
    }
    return sheets;
  }

  private static Object value(Cell cell) {
    if (cell == null) {
      return null;
    }
    assertThat(cell.getFormula()).isNull();
    return cell.getValue() instanceof BigDecimal number ? number.doubleValue() : cell.getValue();
  }
}
