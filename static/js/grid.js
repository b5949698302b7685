// Makes a textarea of tab-separated rows work as a spreadsheet. It stays the form's one field.
import { raised, read, sum } from "./exact.js";
import { Sheet, parse, tabbed } from "./sheet.js";
import { Table, element } from "./table.js";

const source = document.querySelector("textarea[name=rows]");
const { form } = source;
const settings = JSON.parse(document.getElementById("grid-settings").textContent);
const frame = document.querySelector("[data-grid]");
const [status, chosenSum] = ["status", "sum"].map((name) => document.querySelector(`[data-grid-${name}]`));
const more = frame.querySelector("[data-more]");
const sheet = new Sheet(settings.headings, source.value);
const table = new Table(frame.querySelector("table"), sheet, settings);
const body = frame.querySelector("tbody");
let saved = settings.isSaved ? sheet.text : null;
let [anchor, corner] = [[0, 0], [0, 0]];
let isEditing = false; // then the arrows and Delete are the text's, not the grid's

function range() {
  const clamp = ([row, column]) => [Math.min(row, table.height - 1), Math.min(column, sheet.columns.length - 1)];
  const [[a, b], [c, d]] = [anchor, corner].map(clamp);
  return [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)];
}

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, step) => first + step);
const chosen = ([top, left, bottom, right] = range()) => span(top, bottom).map((row) => span(left, right).map((column) => [row, column]));
const isRange = () => `${anchor}` !== `${corner}`;

function choose(place) {
  corner = place;
  table.mark(range());
  const numbers = chosen().flat().filter(([, column]) => sheet.columns[column].isNumber);
  const total = isRange() && sum(numbers.map((each) => sheet.get(...each)));
  chosenSum.textContent = total ? `Sum of the selection: ${total}` : "";
}

function refresh(typedIn) {
  table.draw(typedIn);
  const hidden = sheet.headings.filter((each) => !sheet.columns.includes(each));
  more.replaceChildren(more.options[0], ...hidden.map(({ name, text }) => element("option", { value: name, textContent: text })));
  more.hidden = !hidden.length;
  choose(corner);
  if (source.value === sheet.text) return;
  source.value = sheet.text;
  source.dispatchEvent(new Event("input", { bubbles: true }));
}

// One step, which can be undone. `change` may return something to say.
function act(change) {
  const hadFocus = body.contains(document.activeElement);
  sheet.keep();
  status.textContent = change() ?? "";
  sheet.keep();
  refresh();
  isEditing = false;
  if (hadFocus) go(anchor, corner);
}

function go([row, column], to) {
  const input = table.at(Math.max(row, 0), Math.min(Math.max(column, 0), sheet.columns.length - 1));
  input?.focus();
  input?.select();
  if (to) choose(to);
}

const fill = (value) => chosen().flat().map(([row, column]) => sheet.set(row, column, value(row, column))).find(Boolean);
const ACTIONS = {
  undo: sheet.undo,
  redo: sheet.redo,
  down: () => fill((_, column) => sheet.get(Math.max(range()[0] - !isRange(), 0), column)),
  right: () => fill((row) => sheet.get(row, Math.max(range()[1] - !isRange(), 0))),
  raise() {
    const percent = read(frame.querySelector("[data-percent]").value.replace(/^\+|%$/g, ""));
    if (!percent) return "Give the percentage as a number, such as 2.5 or -1.";
    fill((row, column) => (sheet.columns[column].isNumber ? raised(sheet.get(row, column), percent) : sheet.get(row, column)));
  },
  start() {
    const count = sheet.fillGaps(settings.lastYear.starters);
    requestAnimationFrame(() => table.at(table.height - 1, 0).scrollIntoView({ block: "nearest" }));
    return count ? `Filled ${count} cells.` : "There was nothing to fill.";
  },
};

function pasteAt([top, left], block) {
  const isTotal = ([first, next]) => (next ? /^(grand |sub-?)?totals?\b/i : /^(grand |sub-?)?totals?:?$/i).test(first ?? "");
  const rows = block.filter((cells) => !isTotal(cells.filter(Boolean)));
  const room = sheet.columns.length - left;
  if (rows.some((cells) => cells.findLastIndex(Boolean) >= room)) return "The block is wider than the columns left. Nothing was pasted.";
  const faults = rows.flatMap((cells, row) => cells.slice(0, room).map((text, column) => sheet.set(top + row, left + column, text)));
  return faults.find(Boolean) ?? `Pasted ${rows.length} row${rows.length === 1 ? "" : "s"}.${rows.length < block.length ? " Totals were passed over." : ""}`;
}

// The server reads a block that has headings, as it would read a file.
async function merged(block) {
  const data = new FormData(form);
  data.set("action", "paste");
  data.set("block", block);
  frame.ariaBusy = "true";
  try {
    return await (await fetch(location.href, { method: "POST", body: data })).json();
  } catch {
    return { said: "The server did not answer, or your session has ended. Nothing was pasted." };
  } finally {
    frame.ariaBusy = null;
  }
}

body.addEventListener("paste", async (event) => {
  const text = event.clipboardData.getData("text/plain");
  const [block, place] = [parse(text), range()];
  const isOne = block.length === 1 && block[0].length === 1;
  if (isOne && isEditing) return;
  event.preventDefault();
  if (isOne) return act(() => fill(() => block[0][0]) ?? "Pasted.");
  status.textContent = "";
  const { rows, said } = block.length > 1 ? await merged(text) : {};
  act(() => (rows && sheet.load(rows), said ?? pasteAt(place, block)));
});

for (const name of ["copy", "cut"]) {
  body.addEventListener(name, (event) => {
    if (isEditing) return;
    event.preventDefault();
    event.clipboardData.setData("text/plain", tabbed(chosen().map((places) => places.map((each) => sheet.get(...each)))));
    if (name === "cut") act(() => fill(() => ""));
  });
}

body.addEventListener("focusin", ({ target }) => {
  if (!target.matches("input")) return;
  isEditing = false;
  choose((anchor = table.place(target)));
});

body.addEventListener("input", ({ target }) => {
  isEditing = true;
  target.ariaInvalid = null;
  corner = anchor;
  sheet.set(...table.place(target), target.value);
  refresh(target);
});

body.addEventListener("focusout", ({ target }) => {
  if (!isEditing || !target.matches("input")) return;
  isEditing = false;
  const fault = sheet.set(...table.place(target), target.value);
  [status.textContent, target.ariaInvalid] = [fault ?? "", fault ? "true" : null];
  sheet.keep();
  refresh();
});

body.addEventListener("keydown", (event) => {
  const { key, shiftKey, altKey } = event;
  const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [shiftKey ? -1 : 1, 0] }[key];
  const shortcut = (event.ctrlKey || event.metaKey) && !altKey && { z: shiftKey ? "redo" : "undo", y: "redo", d: "down", r: "right" }[key.toLowerCase()];
  const isTextKey = altKey || (isEditing && key !== "Enter" && (step?.[1] || event.target.list));
  if (frame.ariaBusy) return event.preventDefault();
  if (shortcut) act(ACTIONS[shortcut]);
  else if (key === "Escape") act(isEditing && sheet.text !== sheet.kept ? sheet.undo : () => choose(anchor));
  else if (key === "F2") {
    isEditing = true;
    event.target.setSelectionRange(event.target.value.length, event.target.value.length);
  } else if ((key === "Delete" || key === "Backspace") && !isEditing) act(() => fill(() => ""));
  else if (!step || isTextKey) return;
  else if (shiftKey && key !== "Enter" && !isEditing) {
    const to = corner.map((each, axis) => each + step[axis]);
    if (table.at(...to)) choose(to);
  } else go(anchor.map((each, axis) => each + step[axis]));
  event.preventDefault();
});

body.addEventListener("mousedown", (event) => {
  const input = event.target.closest("td")?.querySelector("input");
  if (!input || event.button) return;
  if (input === document.activeElement && !event.shiftKey && (isEditing || event.detail > 1)) return void (isEditing = true);
  event.preventDefault();
  if (event.shiftKey) choose(table.place(input));
  else go(table.place(input), table.place(input));
});

body.addEventListener("mouseover", (event) => {
  const input = event.target.closest("td")?.querySelector("input");
  if (input && event.buttons === 1 && !isEditing) choose(table.place(input));
});

frame.addEventListener("click", ({ target }) => {
  if (target.dataset.do) act(ACTIONS[target.dataset.do]);
  else if (target.matches("tbody button")) act(() => void (sheet.rows[table.place(target)[0]] = {}));
  else if (target.matches("[data-beside]")) frame.classList.toggle("beside", target.checked);
  else if (target.matches("thead th") && sheet.columns[target.cellIndex - 1]) go([0, target.cellIndex - 1], [table.height - 3, target.cellIndex - 1]);
});

frame.querySelector("[data-percent]").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  act(ACTIONS.raise);
});
more.addEventListener("change", () => act(() => sheet.show(more.value)));
form.addEventListener("submit", () => (saved = sheet.text));
addEventListener("beforeunload", (event) => saved !== sheet.text && event.preventDefault());

for (const { name, choices, isWorded } of sheet.headings) {
  const options = Object.entries(choices).map(([code, label]) => element("option", { value: isWorded ? label : code, label }));
  if (options.length) form.append(element("datalist", { id: `choices-${name}` }, ...options));
}
source.closest(".field").hidden = true;
frame.hidden = false;
refresh();
// The totals stay in sight, above the buttons.
const scroller = frame.querySelector(".sheet");
scroller.style.setProperty("--room", `calc(100vh - ${scroller.getBoundingClientRect().top + scrollY}px - 8.5rem)`);
if (settings.isMonthly) scroller.scrollTop = body.offsetHeight;
frame.querySelector("[aria-invalid]")?.scrollIntoView({ block: "nearest" });
