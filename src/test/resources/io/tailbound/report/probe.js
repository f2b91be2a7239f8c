// Uses a report as a reader would, and leaves what it saw in the page for ReportBrowserIT.
(() => {
  const seen = { tooltips: [], tooltipTags: [], emptyCharts: 0, clippedLabels: [] };

  function hoverOver(holder) {
    const renderer = echarts.getInstanceByDom(holder).getZr();
    const marks = renderer.storage.getDisplayList(true).filter((s) => !s.silent && !["tspan", "line"].includes(s.type));
    for (const shape of marks.slice(0, 20)) {
      const box = shape.getBoundingRect().clone();
      if (shape.transform) box.applyTransform(shape.transform);
      // A chart ignores moves that follow each other within milliseconds, so it is told directly too.
      const at = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
      renderer.handler.dispatch("mousemove", { zrX: at.x, zrY: at.y });
      echarts.getInstanceByDom(holder).dispatchAction({ type: "showTip", ...at });
      const tip = holder.querySelector(".tooltip");
      if (tip) {
        seen.tooltips.push(tip.querySelector("b").textContent);
        seen.tooltipTags.push(...[...tip.querySelectorAll("*")].map((inner) => inner.localName));
      }
    }
  }

  function inspect(holder) {
    const svg = holder.querySelector("svg");
    if (svg.querySelectorAll("path").length < 3 || svg.innerHTML.includes("NaN")) seen.emptyCharts++;
    const frame = svg.getBoundingClientRect();
    for (const label of svg.querySelectorAll("text")) {
      const box = label.getBoundingClientRect();
      if (box.width > 0 && (box.left < frame.left - 1 || box.right > frame.right + 1)) {
        seen.clippedLabels.push(label.textContent);
      }
    }
    hoverOver(holder);
  }

  for (const select of document.querySelectorAll(".pager select")) {
    select.selectedIndex = select.length - 1;
    select.dispatchEvent(new Event("change"));
  }
  document.querySelectorAll(".chart > div").forEach(inspect);

  const all = (selector) => [...document.querySelectorAll(selector)];
  const firstCells = () => all(".sortable td:first-child").map((cell) => cell.firstChild.textContent);

  /** Sorts the table of lines by rising result, then filters it, then clears the filters to print. */
  function useTable(box) {
    const heading = [...box.querySelectorAll("th button")].find((each) => each.textContent === "Expected result");
    const [search, held, group] = box.querySelector(".filters").children;
    const changed = () => search.dispatchEvent(new Event("input", { bubbles: true }));
    heading.click();
    heading.click();
    seen.sorted = firstCells();
    search.value = "TREATY 49";
    held.value = "Held";
    if (group) group.value = "even";
    changed();
    seen.filtered = firstCells();
    seen.total = [...box.querySelectorAll(".total td")].map((cell) => cell.textContent);
    search.value = "";
    box.querySelectorAll("select").forEach((select) => (select.selectedIndex = 0));
    changed();
    dispatchEvent(new Event("beforeprint"));
  }

  all(".sortable").forEach(useTable);
  all("details").forEach((folded) => (folded.open = true));
  const result = document.createElement("output");
  result.textContent = encodeURIComponent(
    JSON.stringify({
      ...seen,
      title: document.title,
      drawn: all("figure:has(svg)").map((figure) => figure.dataset.kind),
      labels: all("svg text").map((label) => label.textContent),
      cells: all("td, li").map((cell) => cell.firstChild?.textContent ?? ""),
      requests: performance.getEntriesByType("resource").map((entry) => entry.name),
      tooWide: [document.documentElement, ...all(".table")].filter((box) => box.scrollWidth > box.clientWidth).length,
    }),
  );
  document.body.append(result);
})();
