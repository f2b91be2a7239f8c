// What all charts share. Names come from users: they enter the page as text nodes alone, and reach
// ECharts only through functions, since it reads a string as a template or as HTML.
"use strict";

const INK = "#1b2733";
const MUTED = "#566573";
const GRID = "#e6eaee";
const ACCENT = "#17497a";
const PALE = "#9dbbd8";
const BAND = "#dfe8f1";
const IN_FORCE = "#c26a12";
const BAD = "#b02a2a";
const FONT = '"Helvetica Neue", Arial, "Liberation Sans", sans-serif';
const NARROWEST_CHART = 700;

/** For each kind of chart, the function that fills a figure from its data. */
const kinds = {};

function plain(value, digits = 5) {
  if (value === null) return "";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e15)) return Number(value.toPrecision(digits)).toExponential();
  const whole = size >= 10 ** digits;
  return (value + 0).toLocaleString("en-US", whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

/** As plain, but with a unit in place of many zeros. */
function brief(value, digits = 4) {
  const size = Math.abs(value);
  if (value === null || size < 1e6 || size >= 1e15) return plain(value, digits);
  return size < 1e9 ? plain(value / 1e6, digits) + " m" : plain(value / 1e9, digits) + " bn";
}

function percent(share) {
  return share === null ? "" : plain(100 * share, 3) + "%";
}

/** Spells out the control characters, as the tables do. */
function visible(name) {
  const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  return name.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu,
    (control) => short[control] ?? "\\u" + control.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text) {
  ruler.font = "12px " + FONT;
  return ruler.measureText(text).width;
}

/** Cuts from the middle, as long names tend to differ at their ends. */
function fitted(name, width) {
  const letters = [...visible(name)];
  let text = letters.join("");
  for (let half = Math.min(letters.length >> 1, 60); half > 1 && textWidth(text) > width; half--) {
    text = letters.slice(0, half).join("") + "…" + letters.slice(-half).join("");
  }
  return text;
}

function element(parent, tag, className = "", text = "") {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.textContent = visible(text);
  parent?.append(made);
  return made;
}

/** The rows are pairs of a label and a value. Those with no value are left out. */
function tooltip(title, rows) {
  const box = element(null, "div", "tooltip");
  element(box, "b", "", title);
  for (const [label, value] of rows.filter((row) => row[1] !== "")) {
    const row = element(box, "div");
    element(row, "span", "", label);
    element(row, "span", "", value);
  }
  return box;
}

/** Each entry is [shape, colour, label], or false to leave it out. */
function legend(parent, entries) {
  const box = element(parent, "div", "legend");
  for (const [shape, colour, label] of entries.filter(Boolean)) {
    const entry = element(box, "span");
    element(entry, "i", shape).style.color = colour;
    entry.append(fitted(label, 280));
  }
}

function valueAxis(name, more = {}) {
  return {
    type: "value",
    name,
    nameLocation: "middle",
    nameGap: 30,
    nameTextStyle: { color: MUTED },
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: MUTED, margin: 11, hideOverlap: true, formatter: (value) => brief(value, 6) },
    splitLine: { lineStyle: { color: GRID } },
    ...more,
  };
}

/** A dashed line across a chart, at {xAxis: x} or {yAxis: y}. */
function guide(at, colour, label = "", position = "insideEndTop") {
  return {
    ...at,
    lineStyle: { color: colour, type: "dashed", width: 1 },
    label: { show: label !== "", position, color: colour, formatter: () => label },
  };
}

function guides(data) {
  // Without a precision, ECharts would round each position to two decimals.
  return { silent: true, symbol: "none", precision: -1, data: data.filter(Boolean) };
}

/** The frame of a chart with one pair of axes. */
const FRAME = { left: 84, right: 30, top: 24, bottom: 46 };

function chartWidth() {
  return Math.max(document.querySelector("figure").clientWidth, NARROWEST_CHART);
}

function draw(parent, height, option, width = chartWidth()) {
  const holder = element(element(parent, "div", "chart"), "div");
  holder.style.cssText = `width: ${width}px; height: ${height}px`;
  echarts.init(holder, null, { renderer: "svg", width, height }).setOption({
    animation: false,
    textStyle: { fontFamily: FONT, color: INK },
    ...option,
    tooltip: { confine: true, transitionDuration: 0, textStyle: { color: INK }, ...option.tooltip },
  });
  const svg = holder.querySelector("svg");
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", parent.closest("figure").querySelector("figcaption").textContent);
}

function clear(parent) {
  parent.querySelectorAll(".chart > div").forEach((holder) => echarts.dispose(holder));
  parent.replaceChildren();
}

/** Shows a long list a page at a time. One that is not much longer is shown whole. */
function paged(parent, noun, lines, perPage, order, drawPage) {
  if (lines.length <= 1.6 * perPage) {
    drawPage(parent, lines);
    return;
  }
  const select = element(element(parent, "label", "pager"), "select");
  for (let first = 0; first < lines.length; first += perPage) {
    const last = Math.min(first + perPage, lines.length);
    element(select, "option", "", `${noun} ${first + 1} to ${last} of ${plain(lines.length)}, ${order}`);
  }
  const page = element(parent, "div");
  select.onchange = () => {
    const first = select.selectedIndex * perPage;
    clear(page);
    drawPage(page, lines.slice(first, first + perPage));
  };
  select.onchange();
}

function drawAll() {
  const bodies = [...document.querySelectorAll("figure")].map((figure) => element(figure, "div"));
  let drawnWidth = 0;
  const redraw = () => {
    if (chartWidth() === drawnWidth || (drawnWidth > 0 && matchMedia("print").matches)) return;
    drawnWidth = chartWidth();
    for (const body of bodies) {
      const { kind, source } = body.parentElement.dataset;
      clear(body);
      kinds[kind](body, JSON.parse(document.getElementById(source).textContent));
    }
  };
  redraw();
  addEventListener("resize", redraw);
}
