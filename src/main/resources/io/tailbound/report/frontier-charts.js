// The charts of a frontier. All have the capital along the bottom.

const LINE_COLOURS = ["#17497a", "#d9822b", "#2e8b6b", "#a23b5a", "#6aa6d6", "#7a5ea8", "#c2a83e", "#7b5140"];
const MATCH = "#2e8b6b";
const OTHERS = "#b9c2cb";

function pointTooltip(point, intervalOf) {
  const interval = intervalOf && point.interval ? point.interval.map((end) => plain(end)).join(" to ") : "";
  return tooltip(point.name ?? "Max " + plain(point.max), [
    ["Capital", plain(point.capital)],
    ["Expected result", plain(point.expected_result)],
    ["Expected utility", plain(point.utility ?? null)],
    ["95% interval of the " + intervalOf?.replace("_", " "), interval],
    ["Fresh capital", point.fresh ? plain(point.fresh[0]) : ""],
    ["Fresh result", point.fresh ? plain(point.fresh[1]) : ""],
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

/** Intervals of the capital, each as a level bar through its point. */
function errorBars(points) {
  const ends = (point) => point.interval.map((end) => [end, point.expected_result]);
  return {
    type: "line",
    silent: true,
    z: 1,
    symbol: "none",
    lineStyle: { color: BAND, width: 14 },
    data: points.filter((point) => point.interval).flatMap((point) => [...ends(point), [null, null]]),
  };
}

/** Mixes that are not points of the curve, each with its name beside it. */
function namedMixes(mixes, symbol, itemStyle, colour) {
  return {
    type: "scatter",
    symbol,
    symbolSize: 12,
    z: 4,
    itemStyle: { ...itemStyle, opacity: 1 },
    label: { show: true, color: colour, formatter: ({ dataIndex }) => mixes[dataIndex].name },
    data: mixes.map((mix) => ({ value: [mix.capital, mix.expected_result], label: { position: mix.side ?? "bottom" } })),
  };
}

kinds.frontier = (body, { points, interval_of, current, matches, max }) => {
  const banded = interval_of === "utility" ? [] : points;
  const fresh = points.filter((point) => point.fresh);
  const inForce = current ? [current] : [];
  legend(body, [
    points.some((point) => point.proven) && ["dot", ACCENT, "Proven optimal"],
    points.some((point) => !point.proven) && ["dot", PALE, "Not proven best"],
    banded.some((point) => point.interval) && ["", BAND, "95% interval"],
    fresh.length > 0 && ["dot", BAD, "On fresh scenarios"],
    current && ["ring", IN_FORCE, "In force"],
  ]);
  const described = [points, inForce, matches];
  draw(body, 380, {
    grid: FRAME,
    tooltip: { formatter: ({ seriesIndex, dataIndex }) => pointTooltip(described[seriesIndex][dataIndex], interval_of) },
    xAxis: valueAxis("Capital", { scale: true }),
    yAxis: valueAxis("Expected result", { scale: true, nameGap: 66, boundaryGap: ["8%", "2%"] }),
    series: [
      {
        ...alongFrontier(points, "expected_result"),
        markLine: guides([max !== null && guide({ xAxis: max }, MUTED, "Limit " + brief(max), "end")]),
      },
      namedMixes(inForce, "circle", { color: "#fff", borderColor: IN_FORCE, borderWidth: 2 }, IN_FORCE),
      namedMixes(matches, "diamond", { color: MATCH }, MATCH),
      interval_of === "capital" ? errorBars(banded) : errorBand(banded),
      {
        type: "line",
        silent: true,
        symbol: "circle",
        symbolSize: 4,
        itemStyle: { color: BAD },
        lineStyle: { width: 1.5, type: "dashed" },
        data: fresh.map((point) => point.fresh),
      },
    ],
  });
};

kinds.utility = (body, { points }) => {
  legend(body, [points.some((point) => point.interval) && ["", BAND, "95% interval"]]);
  draw(body, 300, {
    grid: FRAME,
    tooltip: { formatter: ({ dataIndex }) => pointTooltip(points[dataIndex], "utility") },
    xAxis: valueAxis("Capital", { scale: true }),
    yAxis: valueAxis("Expected utility", { scale: true, nameGap: 66 }),
    series: [alongFrontier(points, "utility"), errorBand(points)],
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
