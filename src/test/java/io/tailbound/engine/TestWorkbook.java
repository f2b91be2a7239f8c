package io.tailbound.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.CellAddress;

/**
 * Writes small workbooks. In a sheet's text, a line is a row and | parts the cells. A cell is a
 * number, text, an error such as #REF!, =VALUE for a formula that stores it, or @SERIAL for a date.
 */
final class TestWorkbook {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  /** The formats that a number may have, written before it as in dollars:5. */
  private static final List<String> STYLES = List.of("dollars", "euros", "padded");

  private final Map<String, String> sheets = new LinkedHashMap<>();
  private String calculation = "";

  TestWorkbook sheet(String name, String text) {
    StringBuilder xml = new StringBuilder();
    List<String> rows = text.lines().toList();
    for (int row = 0; row < rows.size(); row++) {
      xml.append("<row r='%s'>".formatted(row + 1));
      String[] cells = rows.get(row).split("\\|", -1);
      for (int column = 0; column < cells.length; column++) {
        if (!cells[column].isEmpty()) {
          xml.append(
              "<c r='%s' %s</c>".formatted(new CellAddress(row, column), content(cells[column])));
        }
      }
      xml.append("</row>");
    }
    return rawSheet(name, xml.toString());
  }

  TestWorkbook rawSheet(String name, String rows) {
    sheets.put(
        name, "<worksheet xmlns='%s'><sheetData>%s</sheetData></worksheet>".formatted(MAIN, rows));
    return this;
  }

  /** Marks the workbook as a program does that writes formulas and computes none. */
  TestWorkbook uncomputed() {
    calculation = "<calcPr fullCalcOnLoad=\"1\"/>";
    return this;
  }

  Path write(Path file) throws IOException {
    Files.createDirectories(file.resolveSibling(""));
    StringBuilder listed = new StringBuilder();
    StringBuilder links = new StringBuilder();
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      int id = 0;
      for (Map.Entry<String, String> sheet : sheets.entrySet()) {
        id++;
        listed.append("<sheet name='%s' sheetId='%s' r:id='r%<s'/>".formatted(sheet.getKey(), id));
        links.append(
            "<Relationship Id='r%s' Target='sheet%<s.xml' Type='%s/worksheet'/>"
                .formatted(id, RELATIONS));
        put(zip, "xl/sheet" + id + ".xml", sheet.getValue());
      }
      put(
          zip,
          "[Content_Types].xml",
          ("<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/>"
                  + "<Override PartName='/xl/styles.xml' ContentType='%<sstyles+xml'/></Types>")
              .formatted(TYPE));
      put(
          zip,
          "xl/workbook.xml",
          "<workbook xmlns='%s' xmlns:r='%s'><sheets>%s</sheets>%s</workbook>"
              .formatted(MAIN, RELATIONS, listed, calculation));
      put(zip, "xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
      put(
          zip,
          "xl/styles.xml",
          """
          <styleSheet><numFmts>
            <numFmt numFmtId='164' formatCode='[$$-409]#,##0'/>
            <numFmt numFmtId='165' formatCode='#,##0.00\\ [$\u20ac-407]'/>
            <numFmt numFmtId='166' formatCode='[$-409]#,##0_$'/>
          </numFmts><cellXfs>
            <xf numFmtId='0'/><xf numFmtId='14'/>
            <xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/>
          </cellXfs></styleSheet>
          """);
    }
    return file;
  }

  private static String content(String cell) {
    String formula = cell.startsWith("=") ? "<f>A1</f>" : "";
    String value = cell.replaceFirst("^[=@]", "");
    int style = STYLES.indexOf(cell.replaceFirst(":.*", ""));
    if (style >= 0) {
      return "s='%s'><v>%s</v>".formatted(2 + style, cell.replaceFirst(".*:", ""));
    }
    if (cell.startsWith("@")) {
      return "s='1'><v>" + value + "</v>";
    }
    if (value.matches("#.*|[-.E\\d]*")) {
      return (value.startsWith("#") ? "t='e'>" : ">") + formula + "<v>" + value + "</v>";
    }
    return "t='inlineStr'><is><t>" + value + "</t></is>";
  }

  private static void put(ZipOutputStream zip, String name, String xml) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(xml.getBytes(UTF_8));
  }
}
