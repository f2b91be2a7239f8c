// The charts of a frontier. All have the capital along the bottom.

const LINE_COLOURS = ["#17497a", "#d9822b", "#2e8b6b", "#a23b5a", "#6aa6d6", "#7a5ea8", "#c2a83e", "#7b5140"];
const OTHERS = "#b9c2cb";

function pointTooltip(point) {
  return tooltip(point.max === undefined ? "In force" : "Max " + plain(point.max), [
    ["Capital", plain(point.capital)],
    ["Expected result", plain(point.expected_result)],
    ["95% interval", point.interval ? point.interval.map((end) => plain(end)).join(" to ") : ""],
    ["Return on capital", percent(point.return_on_capital)],
    ["Price of capital", plain(point.price ?? null)],
    ["Proof", point.proven === false ? "none" : ""],
  ]);
}

function alongFrontier(points, key) {
  return {
    type: "line",
    symbol: "circle",
    symbolSize: 8,
    showAllSymbol: true,
    lineStyle: { color: ACCENT, width: 2 },
    data: points.map((point) => ({
      value: [point.capital, point[key]],
      itemStyle: { color: point.proven ? ACCENT : PALE },
    })),
  };
}

/** The points' intervals as one shaded shape. A point that has none is left out. */
function errorBand(points) {
  const banded = points.filter((point) => point.interval);
  const side = (end) => banded.map((point) => [point.capital, point.interval[end]]);
  const outline = [...side(0), ...side(1).reverse()];
  return {
    type: "custom",
    silent: true,
    z: 1,
    data: outline,
    renderItem: ({ dataIndex }, api) =>
      dataIndex > 0 ? undefined : { type: "polygon", shape: { points: outline.map((at) => api.coord(at)) }, style: { fill: BAND } },
  };
}

kinds.frontier = (body, { points, current, max }) => {
  legend(body, [
    points.some((point) => point.proven) && ["dot", ACCENT, "Proven optimal"],
    points.some((point) => !point.proven) && ["dot", PALE, "Not proven best"],
    points.some((point) => point.interval) && ["", BAND, "95% interval"],
    current && ["ring", IN_FORCE, "In force"],
  ]);
  draw(body, 380, {
    grid: FRAME,
    tooltip: { formatter: ({ seriesIndex, dataIndex }) => pointTooltip(seriesIndex ? current : points[dataIndex]) },
    xAxis: valueAxis("Capital", { scale: true }),
    yAxis: valueAxis("Expected result", { scale: true, nameGap: 66 }),
    series: [
      {
        ...alongFrontier(points, "expected_result"),
        markLine: guides([max !== null && guide({ xAxis: max }, MUTED, "Limit " + brief(max), "end")]),
      },
      {
        type: "scatter",
        symbolSize: 12,
        itemStyle: { color: "#fff", borderColor: IN_FORCE, borderWidth: 2, opacity: 1 },
        label: { show: true, position: "bottom", color: IN_FORCE, formatter: () => "In force" },
        data: current ? [[current.capital, current.expected_result]] : [],
      },
      errorBand(points),
    ],
  });
};

kinds.price = (body, { points }) => {
  draw(body, 240, {
    grid: FRAME,
    tooltip: { formatter: ({ dataIndex }) => pointTooltip(points[dataIndex]) },
    xAxis: valueAxis("Capital", { scale: true }),
    yAxis: valueAxis("Price", { nameGap: 66 }),
    series: alongFrontier(points, "price"),
  });
};

/** Gives a colour to each of the lines with the most capital, and returns the others apart. */
function leaders(lines) {
  const weight = (line) => Math.max(...line.capitals.map(Math.abs));
  const ranked = [...lines].sort((a, b) => weight(b) - weight(a));
  const named = ranked.slice(0, LINE_COLOURS.length).map((line, i) => ({ ...line, colour: LINE_COLOURS[i] }));
  return [named, ranked.slice(named.length)];
}

function drawByLine(body, points, lines, key, title, style) {
  legend(body, lines.map((line) => ["", line.colour, line.name]));
  draw(body, 300, {
    grid: FRAME,
    tooltip: {
      trigger: "axis",
      formatter: ([{ dataIndex }]) =>
        tooltip("Capital " + plain(points[dataIndex].capital), lines.map((line) => [line.name, plain(line[key][dataIndex])])),
    },
    ...style.axes(title),
    series: lines.map((line) => ({ itemStyle: { color: line.colour }, ...style.series(line[key]) })),
  });
}

/** Of a very large book, the lines are only the leading ones, and the rest come as their capital. */
kinds.allocation = (body, { points, lines, line_count, other_capitals }) => {
  const [named, others] = leaders(lines);
  if (others.length > 0) {
    const capitals = points.map((_, i) => others.reduce((sum, line) => sum + line.capitals[i], other_capitals[i]));
    named.push({ name: others.length === 1 ? others[0].name : `${plain(line_count - named.length)} other lines`, colour: OTHERS, capitals });
  }
  drawByLine(body, points, named, "capitals", "Capital by line", {
    axes: (title) => ({
      xAxis: valueAxis("Capital", {
        type: "category",
        data: points.map((_, i) => i),
        splitLine: { show: false },
        axisLabel: { color: MUTED, formatter: (i) => brief(points[i].capital) },
      }),
      yAxis: valueAxis(title, { nameGap: 66 }),
    }),
    series: (values) => ({ type: "bar", stack: "book", barMaxWidth: 48, data: values }),
  });
};

kinds.paths = (body, { points, lines, line_count }) => {
  const [named, others] = leaders(lines);
  drawByLine(body, points, named, "exposures", "Exposure", {
    axes: (title) => ({ xAxis: valueAxis("Capital", { scale: true }), yAxis: valueAxis(title, { nameGap: 66 }) }),
    series: (values) => ({ type: "line", symbol: "circle", data: values.map((value, i) => [points[i].capital, value]) }),
  });
  if (others.length > 0) {
    element(body, "p", "note", `These are the ${named.length} lines with the most capital. frontier.csv has all ${plain(line_count)}.`);
  }
};
