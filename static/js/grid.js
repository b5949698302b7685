// Shows a textarea of tab-separated rows as a grid. The textarea stays the form's one field.
const source = document.querySelector("textarea[name=rows]");
const { choices, marks } = JSON.parse(document.getElementById("grid-settings").textContent);
const folded = (text) => text.toLowerCase().replace(/[([].*|[\s_*:-]+/g, "");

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

body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const [top, left] = place(event.target);
  const block = parse(text);
  const named = block[0].map((cell) => headings.findIndex((name) => folded(name) === folded(cell)));
  const hasHeadings = named.filter((column) => column >= 0).length > Math.min(1, named.length - 1);
  const names = hasHeadings ? block.shift() : null;
  const target = (index) => (hasHeadings ? (named[index] ?? -1) : left + index);
  const stray = block.flatMap((cells) => cells.flatMap((cell, i) => (cell && !headings[target(i)] ? [i] : [])));
  if (stray.length) {
    const cause = names ? `There is no column “${names[stray[0]] ?? ""}”` : "The block is wider than the columns left";
    status.textContent = `${cause}, so nothing was pasted.`;
    return;
  }
  block.forEach((cells, offset) =>
    cells.forEach((cell, index) => headings[target(index)] && (at(top + offset, target(index)).value = cell)),
  );
  status.textContent = `Pasted ${block.length} row${block.length === 1 ? "" : "s"}.`;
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
