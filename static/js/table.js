// Draws a sheet as a table of inputs, with its totals and last year's values.
import { separated, sum } from "./exact.js";
import { isBlank } from "./sheet.js";

export const element = (tag, properties = {}, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

export class Table {
  #names = "";
  #cells = [];

  constructor(table, sheet, { marks, summedBy, hasRowTotals, lastYear }) {
    Object.assign(this, { table, sheet, marks, summedBy, hasRowTotals });
    this.before = new Map(lastYear?.rows.map((row) => [sheet.identity(row), row]));
  }

  at = (row, column) => this.#cells[row]?.[column];
  place = (node) => [node.closest("tr").sectionRowIndex, node.closest("td").cellIndex - 1];

  get height() {
    return this.#cells.length;
  }

  // The input that is being typed in keeps its text.
  draw(typedIn) {
    const { sheet, table } = this;
    const names = sheet.columns.map(({ name }) => name).join("\t");
    if (names !== this.#names) this.#start(names);
    while (this.height < sheet.rows.findLastIndex((row) => !isBlank(row)) + 3) this.#addRow();
    const widths = sheet.columns.map(({ isNumber }) => (isNumber ? 4 : 5));
    this.#cells.forEach((inputs, row) => {
      const cells = sheet.rows[row] ?? {};
      const before = isBlank(cells) ? undefined : this.before.get(sheet.identity(cells));
      inputs.forEach((input, column) => {
        const { name, isNumber } = sheet.columns[column];
        const [text, earlier] = [cells[name] ?? "", separated((isNumber && before?.[name]) || "")];
        if (input !== typedIn && input.value !== text) input.value = text;
        if (input.nextSibling.textContent !== earlier) input.nextSibling.textContent = earlier;
        widths[column] = Math.min(Math.max(widths[column], input.value.length + (input.list ? 2 : 0), earlier.length), 34);
      });
      if (this.hasRowTotals) inputs[0].closest("tr").querySelector(".sum").textContent = this.#across(cells);
    });
    widths.forEach((width, column) => (table.tHead.rows[0].cells[column + 1].style.minWidth = `${width + 2.5}ch`));
    this.#drawTotals();
  }

  mark([top, left, bottom, right]) {
    for (const cell of this.table.querySelectorAll(".chosen")) cell.classList.remove("chosen");
    if (top === bottom && left === right) return;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) this.at(row, column).parentElement.classList.add("chosen");
    }
  }

  #across = (cells) => sum(this.sheet.columns.flatMap(({ name, isAcross }) => (isAcross ? (cells[name] ?? "") : [])));

  #start(names) {
    if (this.#names) this.marks = [];
    [this.#names, this.#cells] = [names, []];
    const heading = (textContent, isNumber) => element("th", { scope: "col", textContent, className: isNumber ? "number" : "" });
    const unseen = (textContent) => element("th", { scope: "col" }, element("span", { className: "unseen", textContent }));
    const headings = this.sheet.columns.map(({ text, isNumber }) => heading(text, isNumber));
    if (this.hasRowTotals) headings.push(heading("Total", true));
    this.table.tHead.replaceChildren(element("tr", {}, unseen("Row"), ...headings, unseen("Clear")));
    this.table.tBodies[0].replaceChildren();
  }

  #addRow() {
    const number = this.height + 2; // the headings are row 1, as in a spreadsheet
    const inputs = this.sheet.columns.map(({ name, text, isNumber, choices }, column) => {
      const input = element("input", { ariaLabel: `${text}, row ${number}`, size: 1, autocomplete: "off", className: isNumber ? "number" : "" });
      if (Object.keys(choices).length) input.setAttribute("list", `choices-${name}`);
      if (this.marks.some(([r, c]) => r === number && (c ?? 1) === column + 1)) input.ariaInvalid = "true";
      return input;
    });
    const clear = element("button", { type: "button", textContent: "×", ariaLabel: `Clear row ${number}`, tabIndex: -1 });
    this.table.tBodies[0].insertRow().append(
      element("th", { scope: "row", textContent: number }),
      ...inputs.map((input) => element("td", {}, input, element("small"))),
      ...(this.hasRowTotals ? [element("td", { className: "sum" })] : []),
      element("td", {}, clear),
    );
    this.#cells.push(inputs);
  }

  #drawTotals() {
    const { columns, rows } = this.sheet;
    const [first, by] = [columns.findIndex(({ isSummed }) => isSummed), columns.find(({ name }) => name === this.summedBy)];
    const groups = new Map();
    for (const row of first < 0 ? [] : rows.filter((each) => !isBlank(each))) {
      const name = by ? (by.choices[row[by.name]?.toLowerCase()] ?? (row[by.name] || `no ${by.text.toLowerCase()}`)) : "";
      (groups.get(name) ?? groups.set(name, []).get(name)).push(row);
    }
    const total = (own) => ({ name, isSummed }) =>
      element("td", { className: "sum", textContent: isSummed ? sum(own.map((row) => row[name] ?? "")) : "" });
    const line = ([name, own]) =>
      element("tr", {}, element("th", { scope: "row", colSpan: first + 1, textContent: name ? `Total: ${name}` : "Total" }), ...columns.slice(first).map(total(own)), element("td"));
    this.table.tFoot.replaceChildren(...[...groups].map(line));
  }
}
