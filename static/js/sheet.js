// A grid's cells, with what has been done to them. It knows nothing of the page.
import { evaluate, separated } from "./exact.js";

// A spreadsheet quotes a cell that holds a tab, a line break or a quotation mark.
export function parse(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;
  const clean = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  for (let match; (match = cell.exec(clean)); ) {
    rows.at(-1).push((match[1]?.replaceAll('""', '"') ?? match[2]).replace(/\s+/g, " ").trim());
    if (!match[3]) break;
    if (match[3] === "\n") rows.push([]);
  }
  return rows;
}

const quoted = (text) => (/["\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
export const tabbed = (rows) => rows.map((cells) => cells.map(quoted).join("\t")).join("\n");
export const isBlank = (row) => !Object.values(row).some(Boolean);

export class Sheet {
  #done = [];
  #undone = [];

  constructor(headings, text) {
    this.headings = headings;
    this.load(text);
    this.kept = this.text;
  }

  load(text) {
    const [names, ...rows] = parse(text);
    this.columns = names.map((name) => this.headings.find((each) => each.name === name) ?? { name, text: name, choices: {} });
    this.rows = [];
    rows.forEach((cells, row) => this.columns.forEach((_, column) => this.set(row, column, cells[column] ?? "")));
  }

  get text() {
    const filled = this.rows.slice(0, this.rows.findLastIndex((row) => !isBlank(row)) + 1);
    return tabbed([this.columns.map(({ name }) => name), ...filled.map((row) => this.columns.map(({ name }) => row[name] ?? ""))]);
  }

  get(row, column) {
    return this.rows[row]?.[this.columns[column].name] ?? "";
  }

  // Returns why a formula could not be worked out, if it could not.
  set(row, column, text) {
    while (this.rows.length <= row) this.rows.push({});
    const { name, isNumber, isWorded, choices } = this.columns[column];
    this.rows[row][name] = isWorded && Object.hasOwn(choices, text) ? choices[text] : text;
    try {
      if (isNumber) this.rows[row][name] = text.startsWith("=") ? evaluate(text.slice(1)) : separated(text.trim());
    } catch (error) {
      if (error instanceof RangeError) return `${text} cannot be worked out. ${error.message}.`;
      throw error;
    }
  }

  show(name) {
    const shown = new Set([name, ...this.columns.map((each) => each.name)]);
    this.columns = this.headings.filter((each) => shown.has(each.name));
  }

  identity(row) {
    return this.headings.flatMap(({ name, isKey }) => (isKey ? (row[name] ?? "").toLowerCase() : [])).join("\t");
  }

  // Fills only what is empty, and returns how many cells that was.
  fillGaps(starters) {
    let count = 0;
    for (const starter of starters) {
      let row = this.rows.findIndex((each) => !isBlank(each) && this.identity(each) === this.identity(starter));
      if (row < 0) row = this.rows.findLastIndex((each) => !isBlank(each)) + 1;
      for (const [name, text] of Object.entries(starter).filter(([name, text]) => text && !this.rows[row]?.[name])) {
        this.show(name);
        this.set(row, this.columns.findIndex((each) => each.name === name), text);
        count++;
      }
    }
    return count;
  }

  // Ends one step that can be undone.
  keep() {
    if (this.text === this.kept) return;
    this.#done.push(this.kept);
    this.#undone.length = 0;
    this.kept = this.text;
  }

  undo = () => this.#step(this.#done, this.#undone);
  redo = () => this.#step(this.#undone, this.#done);

  #step(from, to) {
    this.keep();
    if (!from.length) return;
    to.push(this.kept);
    this.load((this.kept = from.pop()));
  }
}
