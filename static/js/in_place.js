// Brings a page up to date without leaving it: when a job ends, and after a small form is sent.

const filledBoxes = (within) => [...within.querySelectorAll("[data-in-place] textarea")].filter((box) => box.value);
addEventListener("beforeunload", (event) => filledBoxes(document).length && event.preventDefault());

// What is being typed, what is unfolded and the focus all stay.
function replace(id, page, sent) {
  const [old, fresh] = [document, page].map((each) => each.getElementById(id));
  const twin = (node) => (node.id ? page.getElementById(node.id) : null);
  for (const fold of old.querySelectorAll("details")) twin(fold)?.toggleAttribute("open", fold.open);
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  const wanted = focused && twin(focused);
  let kept;
  // A box goes when its task does, as when a colleague writes the section or files the draft.
  for (const box of filledBoxes(old)) if (box !== sent && !twin(box)) box.form.dispatchEvent(new Event("stranded", { bubbles: true }));
  for (const field of old.querySelectorAll("textarea, input:not([type=hidden]), select")) {
    const isTouched = field === focused || field.value !== (field.defaultValue ?? field.value) || field.checked !== field.defaultChecked;
    if (!isTouched || !twin(field)) continue;
    twin(field).replaceWith(field);
    if (field === focused) kept = field;
  }
  old.replaceWith(fresh);
  (kept ?? wanted)?.focus({ preventScroll: true });
}

async function show(url, options, ids, sent) {
  const response = await fetch(url, options);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!page.getElementById("rc-page")) {
    // The session has ended, or the step is refused. What is typed stays on this page.
    if (filledBoxes(document).length) throw new Error(response.statusText);
    return options ? document.documentElement.replaceWith(page.documentElement) : location.reload();
  }
  for (const unwanted of page.querySelectorAll("noscript")) unwanted.remove(); // parsed here, it would act
  if (new URL(response.url).pathname !== location.pathname) history.replaceState(null, "", response.url);
  for (const id of ids) replace(id, page, sent);
}

let sending = Promise.resolve();
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-in-place]")) return;
  event.preventDefault();
  const [url, body] = [form.getAttribute("action"), new FormData(form, event.submitter)];
  event.submitter.disabled = true;
  form.closest("details.menu")?.removeAttribute("open");
  sending = sending
    .then(() => show(url, { method: "POST", body }, ["messages", "rc-page"], form.querySelector("textarea")))
    .catch(() => (event.submitter.disabled = false))
    .then(() => dispatchEvent(new Event("sent")));
});

// Not under a pointer that is down, whose click would be lost.
let isPressing = false;
for (const name of ["pointerdown", "pointerup", "pointercancel"]) addEventListener(name, () => (isPressing = name === "pointerdown"), true);

async function poll() {
  const row = document.querySelector("[data-progress] [data-job]");
  try {
    const active = row && (await (await fetch(row.closest("[data-progress]").dataset.progress)).json());
    const job = active?.[row.dataset.job];
    if (job) {
      row.querySelector("progress").value = job.percent;
      row.querySelector("[data-title]").textContent = job.title;
      row.querySelector("[data-step]").textContent = job.step;
      for (const left of row.querySelectorAll("[data-left]")) left.textContent = Object.keys(active).length;
    } else if (row?.isConnected && !isPressing) await (sending = sending.then(() => show(location.href, undefined, ["rc-page"])).catch(() => {}));
  } catch {
    // The server is restarting; ask again.
  }
  setTimeout(poll, 400);
}
setTimeout(poll, 300);

addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(target);
});
