package io.tailbound.report;

import java.util.IdentityHashMap;
import java.util.List;

/** Lays a page out as one HTML file that needs no network. Only charts and sorting need scripts. */
final class Html {
  /** The content security policy. It makes the browser refuse any network request by the page. */
  private static final String POLICY =
      "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

  private final StringBuilder html = new StringBuilder();

  /** The id of each chart's data, so that charts which share it carry one copy. */
  private final IdentityHashMap<Json, String> chartData = new IdentityHashMap<>();

  private Html() {}

  static String of(Page page) {
    Html document = new Html();
    document.head(page);
    document.markup("<body>\n<main>\n");
    document.header(page);
    page.sections().stream().filter(s -> !s.blocks().isEmpty()).forEach(document::section);
    document.markup("</main>\n");
    if (!document.chartData.isEmpty()) {
      document.markup(Assets.scripts());
    }
    document.markup("</body>\n</html>\n");
    return document.html.toString();
  }

  private void head(Page page) {
    markup("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
    markup("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n");
    markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    // Before it replaces a report.html, tailbound looks for this tag near the start of the file.
    markup("<meta name=\"generator\" content=\"tailbound\">\n");
    markup("<link rel=\"icon\" href=\"data:,\">\n");
    element("title", "", page.subject() + ": " + page.verdict());
    markup("<style>\n" + Assets.style() + "</style>\n</head>\n");
  }

  private void header(Page page) {
    markup("<header>\n<div class=\"masthead\">\n");
    element("span", "subject", "tailbound · " + page.subject());
    element("span", "verdict " + Json.spelling(page.tone()), page.verdict());
    markup("</div>\n");
    element("h1", "", page.headline());
    page.lead().stream().filter(text -> !text.isEmpty()).forEach(t -> element("p", "lead", t));
    if (!page.decision().isEmpty()) {
      facts(page.decision());
    }
    markup("<div class=\"key-figures\">");
    for (Page.KeyFigure figure : page.keyFigures()) {
      markup("<div>\n");
      element("span", "label", figure.label());
      element("strong", "", figure.value().isEmpty() ? "n/a" : figure.value());
      element("span", "remark", figure.remark());
      markup("</div>");
    }
    markup("</div>\n</header>\n");
  }

  private void section(Section section) {
    markup(section.alert() ? "<section class=\"alert\">\n" : "<section>\n");
    element("h2", "", section.title());
    section.blocks().forEach(this::block);
    markup("</section>\n");
  }

  private void block(Block block) {
    if (block instanceof Block.Text text) {
      element("p", "note", text.text());
    } else if (block instanceof Block.Items list) {
      markup("<ul>\n");
      list.items().forEach(item -> element("li", "", item));
      markup("</ul>\n");
    } else if (block instanceof Block.Facts facts) {
      facts(facts.facts());
    } else if (block instanceof Block.Chart chart) {
      chart(chart);
    } else if (block instanceof Table table) {
      table(table);
    } else if (block instanceof Block.Folded folded) {
      markup("<details>\n");
      element("summary", "", folded.label());
      folded.blocks().forEach(this::block);
      markup("</details>\n");
    } else if (block instanceof Block.Sortable lines) {
      String id = embed(lines.data());
      markup("<div class=\"sortable\" data-source=\"" + id + "\"></div>\n<noscript>\n");
      lines.fallback().forEach(this::block);
      markup("</noscript>\n");
    }
  }

  private void facts(List<Block.Fact> facts) {
    markup("<dl>\n");
    for (Block.Fact fact : facts) {
      element("dt", "", fact.label());
      element("dd", "", fact.value());
    }
    markup("</dl>\n");
  }

  /** Writes data for the scripts, unless the page has it already, and returns its id. */
  private String embed(Json data) {
    String id = chartData.get(data);
    if (id == null) {
      id = "data-" + chartData.size();
      chartData.put(data, id);
      markup("<script type=\"application/json\" id=\"" + id + "\">");
      markup(data.toScript());
      markup("</script>\n");
    }
    return id;
  }

  private void chart(Block.Chart chart) {
    String id = embed(chart.data());
    markup("<figure data-kind=\"" + chart.kind() + "\" data-source=\"" + id + "\">\n");
    element("figcaption", "", chart.title());
    markup("<noscript>This chart needs JavaScript. The tables hold its figures.</noscript>\n");
    markup("</figure>\n");
  }

  private void table(Table table) {
    List<Table.Column> columns = table.columns();
    markup("<div class=\"table\"><table>\n<thead><tr>");
    columns.forEach(column -> element("th", alignment(column), column.header()));
    markup("</tr></thead>\n<tbody>\n");
    for (int row = 0; row < table.rows().size(); row++) {
      markup("<tr class=\"" + Json.spelling(table.rows().get(row)) + "\">");
      for (Table.Column column : columns) {
        element("td", alignment(column), column.cells().get(row));
      }
      markup("</tr>\n");
    }
    markup("</tbody>\n</table></div>\n");
  }

  private static String alignment(Table.Column column) {
    return column.figures() ? "figure" : "";
  }

  /** Writes an element with its text escaped. All text must go through here. */
  private void element(String tag, String cssClass, String text) {
    markup(cssClass.isEmpty() ? "<" + tag + ">" : "<" + tag + " class=\"" + cssClass + "\">");
    markup(Phrases.visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    markup("</" + tag + ">");
  }

  private void markup(String markup) {
    html.append(markup);
  }
}
