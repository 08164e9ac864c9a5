// A book's rows under its columns. A row that has not changed keeps its element, and so the focus and the scroll.

import { $, $$, arrange, html, refill } from "../dom.js";
import { said } from "../language.js";
import { keyOf } from "./reading.js";

const MOVES = { ArrowUp: -1, ArrowDown: 1, PageUp: -15, PageDown: 15, Home: -Infinity, End: Infinity };
const MARGINS = ["number", "date", "time", "author"];

export class BookTable {
  element = html("table", {}, html("colgroup", {}), html("thead", {}), html("tbody", {}));
  #body = $("tbody", this.element);
  #rows = [];
  #shown = new Map();

  constructor(openRow) {
    const open = ({ target }) => openRow(this.#rows[target.closest("tr").sectionRowIndex]);
    // Dragging over words is for copying them.
    this.#body.addEventListener("click", (event) => getSelection().isCollapsed && open(event));
    this.#body.addEventListener("keydown", (event) => {
      if (event.key === "Enter") open(event);
      else if (event.key in MOVES) this.focusRow(event.target.sectionRowIndex + MOVES[event.key]);
      else return;
      event.preventDefault();
    });
  }

  focusRow(index) {
    const { rows } = this.#body;
    rows[Math.max(0, Math.min(rows.length - 1, index))]?.focus();
  }

  render(columns, rows) {
    refill($("colgroup", this.element), columns, () => columnWidths(columns));
    refill($("thead", this.element), columns, () => headings(columns));
    const kept = new Map();
    for (const row of rows) {
      const element = this.#shown.get(keyOf(row)) ?? html("tr", { class: row.free ? "free" : "" });
      refill(element, row.cells, () => cellsOf(row, columns));
      element.tabIndex = row === rows.at(-1) ? 0 : -1;
      kept.set(keyOf(row), element);
    }
    arrange(this.#body, [...kept.values()]);
    [this.#rows, this.#shown] = [rows, kept];
  }

  clear() {
    this.#shown.clear();
    for (const row of $$("tr", this.#body)) row.remove();
  }
}

const kindOf = (column) => column.id.split(".").at(-1);

function columnWidths(columns) {
  const shared = columns.filter(({ id }) => !MARGINS.includes(id));
  const whole = shared.reduce((sum, { width }) => sum + width, 0);
  return columns.map((column) => {
    const element = html("col", { "data-column": column.id });
    // The margins have fixed widths, and the table fits these shares into what is left.
    if (shared.includes(column)) element.style.width = `${(100 * column.width) / whole}%`;
    return element;
  });
}

const continuesGroup = (columns, index) => Boolean(columns[index].group) && columns[index].group.en === columns[index - 1]?.group?.en;
const looks = (columns, index) => ({ "data-column": kindOf(columns[index]), class: continuesGroup(columns, index) ? "" : "ruled" });

function headings(columns) {
  const [upper, lower] = [html("tr", {}), html("tr", {})];
  columns.forEach(({ title, group }, index) => {
    const heading = html("th", { scope: "col", ...looks(columns, index) }, said(title));
    if (!group) heading.rowSpan = 2;
    else if (continuesGroup(columns, index)) upper.lastChild.colSpan += 1;
    else upper.append(html("th", { scope: "colgroup", class: "ruled" }, said(group)));
    (group ? lower : upper).append(heading);
  });
  return [upper, lower];
}

function cellsOf(row, columns) {
  const byColumn = Map.groupBy(row.cells, (cell) => cell.column);
  const made = [];
  let spanned = 0;
  columns.forEach(({ id }, index) => {
    const cells = byColumn.get(id) ?? [];
    if (row.free && !cells.length && id !== "text" && !MARGINS.includes(id)) return spanned++;
    const parts = id === "number" && !row.free && byColumn.has("train") ? fewNumbers(cells) : cells.map(part);
    made.push(html("td", { colspan: spanned + 1, ...looks(columns, index) }, ...parts));
    spanned = 0;
  });
  return made;
}

const part = ({ text, struck }) => html(struck ? "del" : "span", {}, said(text));

/** A train has an entry for each of its times. Its row names the first, and any that is struck, and counts the rest. */
function fewNumbers(cells) {
  const named = cells.filter((cell, index) => index === 0 || cell.struck);
  const others = cells.length - named.length;
  return [...named.map(part), others && html("small", {}, ` +${others}`)];
}
