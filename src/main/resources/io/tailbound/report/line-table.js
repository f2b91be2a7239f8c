// The table of every line. It holds only one page of rows at a time, so a book of any size opens quickly.

const ROWS_PER_PAGE = 50;
const ROWS_IN_PRINT = 1000;
const LONGEST_MENU = 500;

/** One number of decimals for a column, which gives its largest value five digits. */
function fitting(...columns) {
  const largest = columns.reduce((most, column) => (column ?? []).reduce((m, v) => Math.max(m, Math.abs(v)), most), 0);
  if (largest < 1e-5 || largest >= 1e15) return (value) => plain(value);
  const unit = largest < 1e9 ? 1 : 1e6;
  const decimals = Math.max(4 - Math.floor(Math.log10(largest / unit)), 0);
  const fixed = new Intl.NumberFormat("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return (value) => {
    if (value === null || Math.abs(value) < (unit * 10 ** (1 - decimals)) / 1000) return plain(value, 2);
    const scaled = value / unit;
    return (Math.abs(scaled) < 10 ** (1 - decimals) ? plain(scaled, 2) : fixed.format(scaled)) + (unit === 1 ? "" : " m");
  };
}

function onePlace(share) {
  return share === null ? "" : Math.abs(share) > 1e4 ? percent(share) : (100 * share).toFixed(1) + "%";
}

/** Each column has a heading, a value for a row, a way to write it, and perhaps a value for several rows. */
function lineColumns(data) {
  const sum = (column, rows) => rows.reduce((total, row) => total + column[row], 0);
  const capital = sum(data.capital ?? [], data.name.map((_, row) => row));
  const ratio = (part, whole) => (whole > 0 ? part / whole : null);
  const rounded = fitting(data.exposure, data.current);
  const share = (value, row) => (data.stepped?.[row] ? plain(value, 12) : rounded(value));
  const amount = fitting(data.expected_result, data.capital);
  const stored = (heading, key, write) => data[key] && { heading, at: (row) => data[key][row], write };
  const summed = (heading, key) => data[key] && { ...stored(heading, key, amount), over: (rows) => sum(data[key], rows) };
  const derived = (heading, over) => data.capital && data.expected_result && { heading, at: (row) => over([row]), over, write: onePlace };
  return [
    stored("Line", "name"),
    stored("Exposure", "exposure", share),
    stored("Std error", "std_error", rounded),
    stored("In force", "current", share),
    stored("Change", "change", (value, row) => (value > 0 ? "+" : "") + share(value, row)),
    summed("Expected result", "expected_result"),
    summed("Capital", "capital"),
    derived("Share", (rows) => ratio(sum(data.capital, rows), capital)),
    derived("Return", (rows) => ratio(sum(data.expected_result, rows), sum(data.capital, rows))),
    stored("Bound", "bound"),
  ].filter(Boolean);
}

/** A menu of [text, test of a row]. It returns a function that gives the test which is chosen. */
function filterMenu(parent, label, choices) {
  const select = element(parent, "select");
  select.setAttribute("aria-label", label);
  for (const [text] of choices) element(select, "option", "", text);
  return () => choices[select.selectedIndex][1];
}

function lineFilters(parent, data) {
  const search = element(parent, "input");
  search.type = "search";
  search.placeholder = data.labels.length > 0 ? "Find a name or label" : "Find a name";
  search.setAttribute("aria-label", search.placeholder);
  const searched = () => {
    const wanted = search.value.trim().toLowerCase();
    const columns = [data.name, ...data.labels.map((labels) => labels.values)];
    return (row) => wanted === "" || columns.some((column) => column[row].toLowerCase().includes(wanted));
  };
  const states = [
    ["All lines", () => true],
    data.change && ["Changed", (row) => data.change[row] !== 0],
    ["Held", (row) => data.exposure[row] !== 0],
    ["Not held", (row) => data.exposure[row] === 0],
  ];
  const filters = [searched, filterMenu(parent, "Lines", states.filter(Boolean))];
  for (const { column, values } of data.labels) {
    const groups = [...new Set(values)].sort();
    if (groups.length > LONGEST_MENU) continue;
    const choices = groups.map((group) => [group || "(blank)", (row) => values[row] === group]);
    filters.push(filterMenu(parent, column, [["Any " + column, () => true], ...choices]));
  }
  return filters;
}

/** Rows with no value go last, whichever the direction. */
function sortedRows(rows, column, direction) {
  const keys = [];
  for (const row of rows) keys[row] = column.at(row);
  const compare = column.write ? (a, b) => a - b : new Intl.Collator("en", { numeric: true }).compare;
  return rows.sort((a, b) =>
    keys[a] === null || keys[b] === null ? (keys[a] === null) - (keys[b] === null) : direction * compare(keys[a], keys[b]),
  );
}

function lineRows(body, data, columns, shown, chosen) {
  body.replaceChildren();
  for (const row of shown) {
    const tr = element(body, "tr", data.bound[row] === "BROKEN" ? "broken" : "");
    for (const { at, write } of columns) element(tr, "td", write ? "figure" : "", write ? write(at(row), row) : at(row));
    const labels = data.labels.map(({ values }) => values[row]).filter(Boolean);
    if (labels.length > 0) element(tr.firstChild, "small", "", labels.join(" · "));
  }
  const total = element(body, "tr", "total");
  element(total, "td", "", chosen.length === data.name.length ? "Total" : `Total of these ${plain(chosen.length)}`);
  for (const { over, write } of columns.slice(1)) element(total, "td", "figure", over ? write(over(chosen)) : "");
}

function showLineTable(box, data) {
  const columns = lineColumns(data);
  const controls = element(box, "div", "filters");
  const filters = lineFilters(controls, data);
  const table = element(element(box, "div", "table"), "table");
  const head = element(element(table, "thead"), "tr");
  const body = element(table, "tbody");
  const foot = element(box, "p", "pager");
  const count = element(foot, "span");
  const [back, next] = ["Previous", "Next"].map((text) => element(foot, "button", "", text));
  let order = data.name.length > ROWS_PER_PAGE ? columns.find((column) => column.heading === "Capital") : undefined;
  let direction = -1;
  let chosen = [];
  let first = 0;

  const show = (from, most) => {
    const shown = chosen.slice(from, from + most);
    lineRows(body, data, columns, shown, chosen);
    const all = chosen.length === data.name.length ? "" : `, chosen from ${plain(data.name.length)}`;
    const range = `Lines ${plain(from + 1)} to ${plain(from + shown.length)} of ${plain(chosen.length)}${all}.`;
    count.textContent = shown.length === 0 ? "No line matches." : range;
    back.disabled = from === 0;
    next.disabled = from + most >= chosen.length;
    back.hidden = next.hidden = back.disabled && next.disabled;
  };
  const choose = () => {
    const tests = filters.map((filter) => filter());
    chosen = data.name.map((_, row) => row).filter((row) => tests.every((test) => test(row)));
    if (order) sortedRows(chosen, order, direction);
    columns.forEach((column, i) => {
      head.children[i].ariaSort = column !== order ? "none" : direction > 0 ? "ascending" : "descending";
    });
    show((first = 0), ROWS_PER_PAGE);
  };

  for (const column of columns) {
    element(element(head, "th", column.write ? "figure" : ""), "button", "", column.heading).onclick = () => {
      direction = column === order ? -direction : column.write ? -1 : 1;
      order = column;
      choose();
    };
  }
  controls.oninput = choose;
  back.onclick = () => show((first -= ROWS_PER_PAGE), ROWS_PER_PAGE);
  next.onclick = () => show((first += ROWS_PER_PAGE), ROWS_PER_PAGE);
  addEventListener("beforeprint", () => show(0, ROWS_IN_PRINT));
  addEventListener("afterprint", () => show(first, ROWS_PER_PAGE));
  choose();
}

function showLineTables() {
  for (const box of document.querySelectorAll(".sortable")) {
    showLineTable(box, JSON.parse(document.getElementById(box.dataset.source).textContent));
  }
}
