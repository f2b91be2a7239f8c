// The charts of a study: for each figure a box plot, its rate of convergence, and a histogram.

const ESTIMATES_PER_PAGE = 6;

function sizeLabel(rows) {
  return rows >= 1e3 && rows < 1e6 ? plain(rows / 1e3) + " k" : brief(rows);
}

function boxPanel({ sizes, truth }) {
  const ends = ({ box }) => [box.low, box.lower_quartile, box.median, box.upper_quartile, box.high];
  const around = truth === null ? [] : [[0, truth]];
  return {
    title: "Runs, by sample size",
    xAxis: valueAxis("N", {
      type: "category",
      data: sizes.map((size) => sizeLabel(size.rows)),
      axisLabel: { color: MUTED },
      splitLine: { show: false },
    }),
    yAxis: valueAxis("", { scale: true, splitNumber: 4 }),
    series: [
      {
        type: "boxplot",
        boxWidth: [6, 30],
        itemStyle: { color: BAND, borderColor: ACCENT },
        data: sizes.map(ends),
        markLine: guides([truth !== null && guide({ yAxis: truth }, IN_FORCE)]),
        tooltip: {
          formatter: ({ dataIndex }) =>
            tooltip(
              "N = " + plain(sizes[dataIndex].rows),
              ["Low", "Lower quartile", "Median", "Upper quartile", "High"].map((label, i) => [label, plain(ends(sizes[dataIndex])[i])]),
            ),
        },
      },
      // An unseen point keeps the truth within the axis.
      { type: "scatter", silent: true, symbolSize: 0, data: around },
    ],
  };
}

function ratePanel({ sizes, slope }) {
  const varying = sizes.filter((size) => size.sd > 0);
  const points = varying.map((size) => [Math.log10(size.rows), Math.log10(size.sd)]);
  const [lastX, lastY] = points.at(-1) ?? [];
  return {
    title: slope === null ? "No rate" : `log₁₀ sd: slope ${plain(slope, 3)}`,
    empty: points.length === 0,
    xAxis: valueAxis("log₁₀ N", { scale: true, splitNumber: 3 }),
    yAxis: valueAxis("", { scale: true, splitNumber: 4 }),
    series: [
      {
        type: "line",
        silent: true,
        symbol: "none",
        lineStyle: { color: IN_FORCE, type: "dashed", width: 1.5 },
        data: points.map(([x]) => [x, lastY - 0.5 * (x - lastX)]),
      },
      {
        type: "line",
        symbol: "circle",
        symbolSize: 7,
        itemStyle: { color: ACCENT },
        lineStyle: { width: 1.5 },
        data: points,
        tooltip: {
          formatter: ({ dataIndex }) => tooltip("N = " + plain(varying[dataIndex].rows), [["sd", plain(varying[dataIndex].sd)]]),
        },
      },
    ],
  };
}

/** The fitted normal law, scaled to the runs that a bin would hold. */
function normalCurve({ from, width, counts, mean, sd }) {
  const runs = counts.reduce((sum, count) => sum + count, 0);
  const steps = 80;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const x = from + (step / steps) * width * counts.length;
    return [x, (runs * width * Math.exp(-0.5 * ((x - mean) / sd) ** 2)) / (sd * Math.sqrt(2 * Math.PI))];
  });
}

function binShape(_, api) {
  const [left, top] = api.coord([api.value(0), api.value(2)]);
  const [right, bottom] = api.coord([api.value(1), 0]);
  return {
    type: "rect",
    shape: { x: left, y: top, width: right - left, height: bottom - top },
    style: { fill: PALE, stroke: "#fff", lineWidth: 0.5 },
  };
}

function histogramPanel({ sizes }) {
  const { rows, histogram } = sizes.at(-1);
  if (histogram === null) return { title: `No spread at N = ${sizeLabel(rows)}`, empty: true };
  const { from, width, counts, mean, sd } = histogram;
  return {
    title: `Normal fit: mean ${brief(mean, 3)}, sd ${brief(sd)}`,
    xAxis: valueAxis(`√N × error, at N = ${sizeLabel(rows)}`, { scale: true, splitNumber: 4, splitLine: { show: false } }),
    yAxis: valueAxis("", { splitNumber: 4, minInterval: 1 }),
    series: [
      {
        type: "custom",
        renderItem: binShape,
        encode: { x: [0, 1], y: 2 },
        data: counts.map((count, bin) => [from + bin * width, from + (bin + 1) * width, count]),
        tooltip: { formatter: ({ value }) => tooltip(`${plain(value[0], 4)} to ${plain(value[1], 4)}`, [["Runs", plain(value[2])]]) },
      },
      { type: "line", silent: true, symbol: "none", lineStyle: { color: INK, width: 1.5 }, data: normalCurve(histogram) },
    ],
  };
}

function drawEstimate(parent, estimate) {
  const panels = [boxPanel(estimate), ratePanel(estimate), histogramPanel(estimate)];
  const step = chartWidth() / panels.length;
  const axis = (key) => panels.map((panel, gridIndex) => ({ ...panel[key], gridIndex, show: !panel.empty }));
  draw(parent, 220, {
    title: panels.map(({ title }, i) => ({
      text: title,
      left: i * step + 55,
      textStyle: { fontSize: 12, fontWeight: "normal", color: INK },
    })),
    grid: panels.map((_, i) => ({ left: i * step + 60, width: step - 82, top: 30, bottom: 44 })),
    xAxis: axis("xAxis"),
    yAxis: axis("yAxis"),
    series: panels.flatMap((panel, i) => (panel.series ?? []).map((series) => ({ ...series, xAxisIndex: i, yAxisIndex: i }))),
  });
}

kinds.estimates = (body, { estimates, named }) => {
  legend(body, [
    ["dashes", IN_FORCE, "The truth, and a slope of -0.5"],
    ["stroke", INK, "Fitted normal"],
  ]);
  paged(body, "Lines", estimates, ESTIMATES_PER_PAGE, "in the model's order", (page, shown) => {
    for (const estimate of shown) {
      if (named) element(page, "h3", "", estimate.name);
      drawEstimate(page, estimate);
    }
  });
};
