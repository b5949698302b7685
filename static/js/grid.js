// Shows a textarea of tab-separated rows as a grid. The textarea stays the form's one field.
const source = document.querySelector("textarea[name=rows]");
const { choices, marks, units, key } = JSON.parse(document.getElementById("grid-settings").textContent);
const folded = (text) => text.normalize("NFKC").toLowerCase().replaceAll("¢", "c").replace(/[\s_*:^-]+/g, "");

// A spreadsheet quotes a cell that holds a tab, a line break or a quotation mark.
function parse(text) {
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

const [headings, ...initial] = parse(source.value);
const table = document.querySelector("[data-grid] table");
const status = document.querySelector("[data-grid-status]");
const body = table.tBodies[0];
const inputs = (row) => [...row.querySelectorAll("input")];
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function addRow(values = []) {
  const row = body.insertRow();
  const number = body.rows.length + 1; // the headings are row 1, as in a spreadsheet
  row.append(element("th", { scope: "row", textContent: number }));
  headings.forEach((name, column) => {
    const input = element("input", { value: values[column] ?? "", ariaLabel: `${name}, row ${number}` });
    input.dataset.column = name;
    if (choices[name]) input.setAttribute("list", `choices-${name}`);
    if (marks.some(([r, c]) => r === number && (c ?? 1) === column + 1)) input.ariaInvalid = "true";
    row.insertCell().append(input);
  });
  const clear = element("button", { type: "button", textContent: "×", ariaLabel: `Clear row ${number}` });
  clear.onclick = () => inputs(row).forEach((input) => (input.value = ""));
  row.insertCell().append(clear);
}

function at(row, column) {
  while (body.rows.length <= row) addRow();
  return inputs(body.rows[row])[column];
}

const place = (input) => [input.closest("tr").sectionRowIndex, input.closest("td").cellIndex - 1];
const keepSpareRow = () => inputs([...body.rows].at(-1)).some((input) => input.value) && addRow();

const columnOf = (heading) => headings.findIndex((name) => folded(name) === folded(heading.replace(/[([].*/, "")));
const isHeadings = (cells) => cells.filter((cell) => columnOf(cell) >= 0).length > 1;
const isTotal = (cells) => /^(grand |sub)?totals?:?$/i.test(cells.find(Boolean) ?? "");

function pasteAt([top, left], block) {
  if (block.some((cells) => cells.findLastIndex(Boolean) + left >= headings.length)) {
    throw new RangeError("The block is wider than the columns left");
  }
  block.forEach((cells, row) =>
    cells.slice(0, headings.length - left).forEach((cell, column) => (at(top + row, left + column).value = cell)),
  );
  return `Pasted ${block.length} row(s).`;
}

// A row updates the one that is for the same thing, or else goes at the end.
function merge(names, block) {
  const columns = names.map(columnOf);
  const stray = block.map((cells) => cells.findIndex((cell, i) => cell && !(columns[i] >= 0))).find((i) => i >= 0);
  if (stray !== undefined) throw new RangeError(`There is no column “${names[stray] ?? ""}”`);
  names.forEach((name, index) => {
    const [unit, allowed] = [/[([](.*)[)\]]/.exec(name)?.[1], units[headings[columns[index]]]];
    if (columns[index] >= 0 && columns.indexOf(columns[index]) < index) throw new RangeError(`“${name}” is there twice`);
    if (unit && allowed && !allowed.map(folded).includes(folded(unit))) {
      throw new RangeError(`“${name}” must be in ${allowed[0]}`);
    }
  });
  const identity = (values) => key.map((name) => folded(values[headings.indexOf(name)] ?? "")).join("\t");
  const stored = [...body.rows].map((row) => inputs(row).map((input) => input.value));
  const places = new Map(stored.flatMap((values, row) => (values.some(Boolean) ? [[identity(values), row]] : [])));
  const first = stored.findLastIndex((values) => values.some(Boolean)) + 1;
  let next = first;
  for (const cells of block) {
    const values = headings.map((_, column) => cells[columns.indexOf(column)]);
    const row = places.get(identity(values)) ?? next++;
    places.delete(identity(values)); // a repeated row is added, for the server to point out
    values.forEach((value, column) => value !== undefined && (at(row, column).value = value));
  }
  return `Updated ${block.length - next + first} row(s) and added ${next - first}.`;
}

body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const block = parse(text).filter((cells) => !isTotal(cells));
  const top = block.findIndex(isHeadings);
  const under = block.slice(top + 1).filter((cells) => cells.some(Boolean) && `${cells}` !== `${block[top]}`);
  try {
    status.textContent = top < 0 ? pasteAt(place(event.target), block) : merge(block[top], under);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    status.textContent = `${error.message}, so nothing was pasted.`;
  }
  keepSpareRow();
});

body.addEventListener("input", keepSpareRow);
body.addEventListener("keydown", (event) => {
  const arrows = event.target.list ? {} : { ArrowUp: -1, ArrowDown: 1 }; // a list has its own use for them
  const step = { ...arrows, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!step || event.target.tagName !== "INPUT") return;
  event.preventDefault();
  const [row, column] = place(event.target);
  at(Math.max(row + step, 0), column).select();
});

source.form.addEventListener("submit", () => {
  const quoted = (text) => (/["\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = [headings, ...[...body.rows].map((row) => inputs(row).map((input) => input.value))];
  source.value = rows.map((cells) => cells.map(quoted).join("\t")).join("\n");
});

for (const [name, values] of Object.entries(choices)) {
  const list = element("datalist", { id: `choices-${name}` });
  list.append(...values.map((value) => element("option", { value })));
  source.form.append(list);
}
table.tHead.insertRow().append(...["1", ...headings, ""].map((textContent) => element("th", { scope: "col", textContent })));
initial.forEach((values) => addRow(values));
at(initial.length + 2, 0);
source.closest(".field").hidden = true;
table.parentElement.hidden = false;
