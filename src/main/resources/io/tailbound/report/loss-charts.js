// The exceedance curves of one mix, with its limits marked on them.

const CURVES_PER_PAGE = 4;
const PANEL_GAP = 16;

const oneIn = (period) => "1 in " + brief(period);

function curve(exceedance, lineStyle) {
  return {
    type: "line",
    showSymbol: false,
    zlevel: 0, // Without it, ECharts 5.3 logs a warning when it marks the point under the pointer.
    lineStyle,
    itemStyle: { color: lineStyle.color },
    data: exceedance?.return_periods.map((period, i) => [period, exceedance.losses[i]]) ?? [],
  };
}

function tailMark(name, period, loss, symbol, position) {
  return {
    value: [period, loss],
    title: name,
    symbol,
    label: {
      show: position !== null,
      position,
      distance: 12,
      color: INK,
      backgroundColor: "#fffd", // A curve may pass behind it.
      fontWeight: "bold",
      formatter: () => `${name} ${brief(loss)}`,
    },
  };
}

/** Each limit's VaR and TVaR. Where several limits share a curve, only the figure that is capped has a label. */
function tailMarks({ limits, quantile }) {
  const labelled = (limit, measure) => limits.length === 1 || limit.measure === measure;
  return limits.flatMap((limit) => [
    tailMark(quantile, limit.return_period, limit.var, "circle", labelled(limit, "var") ? [15, 9] : null),
    tailMark("TVaR", limit.return_period, limit.cvar, "diamond", labelled(limit, "cvar") ? "left" : null),
  ]);
}

function limitInWords(limit, quantile) {
  const max = limit.max === null ? "no max" : "max " + brief(limit.max);
  return `${limit.name}: ${oneIn(limit.return_period)} ${limit.measure === "var" ? quantile : "TVaR"}, ${max}`;
}

function drawCurve(parent, data, width) {
  const periods = [...new Set(data.limits.map((limit) => limit.return_period))];
  const marks = tailMarks(data);
  const caps = data.limits.filter((limit) => limit.max !== null);
  const nameOf = ({ seriesIndex, dataIndex }) =>
    ["This mix", "In force", marks[dataIndex]?.title, "Max of " + caps[dataIndex]?.name][seriesIndex];
  element(parent, "h3", "", data.title);
  const option = {
    grid: { ...FRAME, left: 66, right: 50 },
    tooltip: {
      trigger: "axis",
      formatter: (points) => tooltip(oneIn(points[0].value[0]), points.map((p) => [nameOf(p), plain(p.value[1])])),
    },
    xAxis: valueAxis("Return period", {
      nameGap: 32,
      type: "log",
      min: 1,
      max: 10 ** Math.ceil(Math.log10(Math.max(...periods, ...data.mix.return_periods, 10)) - 1e-9),
      axisLabel: { color: MUTED, margin: 13, hideOverlap: true, formatter: oneIn },
    }),
    yAxis: valueAxis(""),
    series: [
      {
        ...curve(data.mix, { color: ACCENT, width: 2.5 }),
        markLine: guides(periods.map((at) => guide({ xAxis: at }, MUTED, periods.length === 1 ? oneIn(at) : "", "end"))),
      },
      curve(data.current, { color: IN_FORCE, width: 1.5, type: "dashed" }),
      {
        type: "scatter",
        z: 6,
        symbolSize: 10,
        itemStyle: { color: INK, opacity: 1 },
        labelLayout: { hideOverlap: true },
        data: marks,
      },
      {
        type: "scatter",
        z: 5,
        symbol: "rect",
        symbolSize: [28, 3],
        itemStyle: { color: BAD, opacity: 1 },
        data: caps.map((limit) => [limit.return_period, limit.max]),
      },
    ],
  };
  draw(parent, 300, option, width);
  for (const limit of data.limits) element(parent, "p", "marked", limitInWords(limit, data.quantile));
}

kinds.exceedance = (body, { curves }) => {
  legend(body, [
    ["stroke", ACCENT, "This mix"],
    curves.some((each) => each.current) && ["dashes", IN_FORCE, "In force"],
    curves.some((each) => each.limits.some((limit) => limit.max !== null)) && ["stroke", BAD, "A limit's max"],
  ]);
  const width = curves.length === 1 ? chartWidth() : Math.floor((chartWidth() - PANEL_GAP) / 2);
  paged(body, "Curves", curves, CURVES_PER_PAGE, "the whole book and the tight limits first", (page, shown) => {
    const panels = element(page, "div", curves.length === 1 ? "" : "panels");
    shown.forEach((each) => drawCurve(element(panels, "div"), each, width));
  });
};
