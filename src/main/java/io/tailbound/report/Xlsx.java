package io.tailbound.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs sheets as an Excel workbook (ECMA-376). The few parts are written here, because fastexcel's
 * writer drops the control characters of a name, and makes an object of every cell.
 */
final class Xlsx {
  static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String PACKAGE = "http://schemas.openxmlformats.org/package/2006/";
  private static final String OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.";
  private static final String DECLARATION =
      "<?xml version='1.0' encoding='UTF-8' standalone='yes'?>\n";

  /** Every part has this date, so that the bytes depend on the content alone. */
  private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final ZipOutputStream zip;

  private Xlsx(ZipOutputStream zip) {
    this.zip = zip;
  }

  static byte[] of(List<Sheet<?>> sheets) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      new Xlsx(zip).write(sheets);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void write(List<Sheet<?>> sheets) throws IOException {
    StringBuilder types = new StringBuilder();
    StringBuilder names = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int number = 1; number <= sheets.size(); number++) {
      String part = "worksheets/sheet" + number + ".xml";
      types.append(type("xl/" + part, "spreadsheetml.worksheet"));
      names.append(
          "<sheet name='%s' sheetId='%s' r:id='rId%2$s'/>"
              .formatted(sheets.get(number - 1).name(), number));
      links.append(link("rId" + number, "worksheet", part));
    }
    // Before it replaces a result.xlsx, tailbound looks for its name near the start of the file.
    zip.setLevel(Deflater.NO_COMPRESSION);
    part(
        "[Content_Types].xml",
        "<Types xmlns='"
            + PACKAGE
            + "content-types'>"
            + "<Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>"
            + "<Default Extension='xml' ContentType='application/xml'/>"
            + type("docProps/app.xml", "extended-properties")
            + type("xl/workbook.xml", "spreadsheetml.sheet.main")
            + type("xl/styles.xml", "spreadsheetml.styles")
            + types
            + "</Types>");
    part(
        "docProps/app.xml",
        "<Properties xmlns='"
            + OFFICE
            + "extended-properties'><Application>tailbound</Application></Properties>");
    zip.setLevel(Deflater.BEST_SPEED);
    part(
        "_rels/.rels",
        links(
            link("rId1", "officeDocument", "xl/workbook.xml")
                + link("rId2", "extended-properties", "docProps/app.xml")));
    part(
        "xl/workbook.xml",
        "<workbook xmlns='"
            + MAIN
            + "' xmlns:r='"
            + OFFICE
            + "relationships'><bookViews><workbookView/></bookViews><sheets>"
            + names
            + "</sheets></workbook>");
    part(
        "xl/_rels/workbook.xml.rels",
        links(links + link("rId" + (sheets.size() + 1), "styles", "styles.xml")));
    part("xl/styles.xml", SheetXml.STYLES);
    for (int number = 1; number <= sheets.size(); number++) {
      part("xl/worksheets/sheet" + number + ".xml", "");
      SheetXml.write(sheets.get(number - 1), zip);
    }
  }

  /** Starts a part, which ends where the next one starts. */
  private void part(String name, String xml) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(DATE);
    zip.putNextEntry(entry);
    zip.write(quoted(DECLARATION + xml).getBytes(UTF_8));
  }

  /** Gives fixed markup the double quotes that spreadsheets write, and that some readers expect. */
  static String quoted(String markup) {
    return markup.replace('\'', '"');
  }

  private static String type(String part, String kind) {
    return "<Override PartName='/" + part + "' ContentType='" + TYPE + kind + "+xml'/>";
  }

  private static String link(String id, String kind, String target) {
    return "<Relationship Id='"
        + id
        + "' Type='"
        + OFFICE
        + "relationships/"
        + kind
        + "' Target='"
        + target
        + "'/>";
  }

  private static String links(String links) {
    return "<Relationships xmlns='" + PACKAGE + "relationships'>" + links + "</Relationships>";
  }
}
