// The charts of one mix.

const ROW_HEIGHT = 21;
const LINES_PER_PAGE = 30;

/** The lines come ranked by their capital here or in force, so a large one that was dropped is on the first page. */
function pagedByCapital(body, lines, drawPage) {
  paged(body, "Lines", lines, LINES_PER_PAGE, "most capital first", (page, shown) =>
    drawPage(page, [...shown].sort((a, b) => b.capital - a.capital)),
  );
}

function lineTooltip(line) {
  return tooltip(line.name, [
    ["Exposure", plain(line.exposure)],
    ["95% interval", line.interval ? line.interval.map((end) => plain(end)).join(" to ") : ""],
    ["In force", plain(line.current)],
    ["Min", plain(line.min)],
    ["Max", plain(line.max)],
    ["Expected result", plain(line.expected_result)],
    ["Capital", plain(line.capital)],
    ["Return on capital", percent(line.return_on_capital)],
  ]);
}

function rowTooltip(lines) {
  return {
    trigger: "axis",
    axisPointer: { type: "shadow", axis: "y" },
    formatter: ([point]) => lineTooltip(lines[point.dataIndex]),
  };
}

function labelWidth(lines) {
  return Math.min(Math.max(...lines.map((line) => textWidth(visible(line.name)))), 0.28 * chartWidth());
}

/** An axis with a row for each line. */
function rowAxis(lines, label, more = {}) {
  return {
    type: "category",
    data: lines.map((_, row) => row),
    inverse: true,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { interval: 0, color: INK, margin: 12, formatter: (row) => label(lines[row]) },
    ...more,
  };
}

/** The span to show: all the figures, and those bounds that would not squeeze them. */
function exposureSpan(lines) {
  const figures = lines.flatMap((line) => [0, line.exposure, line.current ?? 0, ...(line.interval ?? [])]);
  const reach = 2.5 * Math.max(...figures.map(Math.abs)) || Infinity;
  const bounds = lines.flatMap((line) => [line.min, line.max]).filter((at) => at !== null && Math.abs(at) <= reach);
  return [Math.min(...figures, ...bounds), Math.max(...figures, ...bounds)];
}

/** Draws a line's bounds, its move from the book in force, and its error bar. */
function rangesOf(line, row, frame, api) {
  const x = (value) => Math.min(Math.max(api.coord([value, row])[0], frame.x), frame.x + frame.width);
  const y = api.coord([0, row])[1];
  const stroke = (x1, y1, x2, y2, colour, lineWidth) => ({
    type: "line",
    shape: { x1, y1, x2, y2 },
    style: { stroke: colour, lineWidth },
  });
  const left = line.min === null ? frame.x : x(line.min);
  const right = line.max === null ? frame.x + frame.width : x(line.max);
  const children = [
    { type: "rect", shape: { x: left, y: y - 7, width: right - left, height: 14 }, style: { fill: BAND } },
  ];
  for (const bound of [line.min, line.max]) {
    if (bound !== null && Math.abs(api.coord([bound, row])[0] - x(bound)) < 0.5) {
      children.push(stroke(x(bound), y - 7, x(bound), y + 7, PALE, 2));
    }
  }
  if (line.current !== null) children.push(stroke(x(line.current), y, x(line.exposure), y, "#e0b48a", 1));
  if (line.interval) {
    const [low, high] = line.interval.map(x);
    children.push(stroke(low, y, high, y, ACCENT, 1.5));
    children.push(...[low, high].map((end) => stroke(end, y - 4, end, y + 4, ACCENT, 1.5)));
  }
  return { type: "group", silent: true, children };
}

function exposureLabel(line) {
  const bound = { min: "at min", max: "at max", locked: "locked" }[line.bound] ?? "";
  return `${brief(line.exposure)}  ${line.breached ? "not allowed" : bound}`;
}

function drawMix(parent, lines) {
  const names = labelWidth(lines);
  const span = exposureSpan(lines);
  const values = Math.max(...lines.map((line) => textWidth(exposureLabel(line))));
  draw(parent, lines.length * ROW_HEIGHT + 36, {
    grid: { left: names + 18, right: values + 24, top: 6, bottom: 30 },
    tooltip: rowTooltip(lines),
    xAxis: valueAxis(""),
    yAxis: [rowAxis(lines, (line) => fitted(line.name, names)), rowAxis(lines, exposureLabel, { position: "right" })],
    series: [
      {
        type: "custom",
        data: lines.map((_, row) => [...span, row]),
        encode: { x: [0, 1], y: 2 },
        renderItem: ({ dataIndex, coordSys }, api) => rangesOf(lines[dataIndex], dataIndex, coordSys, api),
      },
      {
        type: "scatter",
        z: 3,
        symbolSize: 11,
        itemStyle: { color: "#fff", borderColor: IN_FORCE, borderWidth: 1.5, opacity: 1 },
        data: lines.map((line, row) => [line.current, row]),
      },
      {
        type: "scatter",
        z: 4,
        symbolSize: 8,
        itemStyle: { color: ({ dataIndex }) => (lines[dataIndex].breached ? BAD : ACCENT), opacity: 1 },
        data: lines.map((line, row) => [line.exposure, row]),
      },
    ],
  });
}

kinds.mix = (body, { lines, line_count }) => {
  legend(body, [
    ["dot", ACCENT, "This mix"],
    lines.some((line) => line.interval) && ["stroke", ACCENT, "95% interval"],
    lines[0].current !== null && ["ring", IN_FORCE, "In force"],
    ["", BAND, "Within bounds"],
  ]);
  pagedByCapital(body, lines, drawMix);
  noteOfCut(body, lines, line_count);
};

/** A line with next to no capital has a huge return, which must not flatten the other bars. */
function returnCap(lines) {
  const sizes = lines.map((line) => Math.abs(line.return_on_capital)).filter(Boolean).sort((a, b) => a - b);
  return 4 * (sizes[sizes.length >> 1] ?? 1);
}

function drawCapital(parent, lines, bookReturn) {
  const names = labelWidth(lines);
  const cap = returnCap(lines);
  const panels = [
    { title: "Capital", key: "capital", format: brief, cap: Infinity },
    { title: "Expected result", key: "expected_result", format: brief, cap: Infinity },
    { title: "Return on capital", key: "return_on_capital", format: percent, cap, mark: bookReturn },
  ];
  const step = (chartWidth() - names - 18) / panels.length;
  const left = (panel) => names + 18 + panel * step;
  const length = (line, { key, cap }) => (line[key] === null ? 0 : Math.min(Math.max(line[key], -cap), cap));
  draw(parent, lines.length * ROW_HEIGHT + 34, {
    title: panels.map(({ title }, i) => ({ text: title, left: left(i) - 5, textStyle: { fontSize: 12, color: MUTED } })),
    grid: panels.map((_, i) => ({ left: left(i), width: step - 84, top: 28, bottom: 6 })),
    tooltip: rowTooltip(lines),
    xAxis: panels.map((_, gridIndex) => ({
      gridIndex,
      show: false,
      min: ({ min }) => Math.min(min, 0),
      max: ({ max }) => Math.max(max, 0),
    })),
    yAxis: panels.flatMap(({ key, format }, gridIndex) => [
      rowAxis(lines, (line) => (gridIndex === 0 ? fitted(line.name, names) : ""), {
        gridIndex,
        axisLine: { lineStyle: { color: PALE } },
      }),
      rowAxis(lines, (line) => format(line[key]), { gridIndex, position: "right" }),
    ]),
    series: panels.map((panel, i) => ({
      type: "bar",
      xAxisIndex: i,
      yAxisIndex: 2 * i,
      barWidth: 12,
      data: lines.map((line) => ({
        value: length(line, panel),
        itemStyle: { color: Math.abs(line[panel.key]) > panel.cap ? PALE : ACCENT },
      })),
      markLine: guides([Number.isFinite(panel.mark) && guide({ xAxis: panel.mark }, IN_FORCE)]),
    })),
  });
}

/** A very large book's charts have only some of its lines. */
function noteOfCut(parent, lines, count) {
  if (lines.length === count) return;
  element(parent, "p", "note", `These are the ${plain(lines.length)} lines with the most capital. lines.csv has all ${plain(count)}.`);
}

/** Every line at once, for a book too long for bars. */
function drawCloud(parent, lines, count) {
  element(parent, "h3", "", `${lines.length === count ? "All" : "The leading"} ${plain(lines.length)} lines`);
  draw(parent, 300, {
    grid: FRAME,
    tooltip: { formatter: ({ dataIndex }) => lineTooltip(lines[dataIndex]) },
    xAxis: valueAxis("Capital"),
    yAxis: valueAxis("Expected result", { nameGap: 66 }),
    series: {
      type: "scatter",
      progressive: 0,
      symbolSize: 6,
      itemStyle: { color: ACCENT, opacity: 0.55 },
      data: lines.map((line) => [line.capital, line.expected_result]),
    },
  });
}

kinds.capital = (body, { lines, line_count, book_return, costs }) => {
  const cap = returnCap(lines);
  legend(body, [
    book_return !== null && ["dashes", IN_FORCE, `The book's return${costs ? " before costs" : ""}, ${percent(book_return)}`],
    lines.some((line) => Math.abs(line.return_on_capital) > cap) && ["", PALE, "Bar cut short"],
  ]);
  pagedByCapital(body, lines, (page, shown) => drawCapital(page, shown, book_return));
  if (body.querySelector(".pager")) drawCloud(body, lines, line_count);
  noteOfCut(body, lines, line_count);
};
