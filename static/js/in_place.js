// Brings a page up to date without leaving it: when a job ends, and after a small form is sent.

// What is being typed, what is unfolded and the focus all stay.
function replace(id, page) {
  const [old, fresh] = [document, page].map((each) => each.getElementById(id));
  const twin = (node) => (node.id ? page.getElementById(node.id) : null);
  for (const fold of old.querySelectorAll("details")) twin(fold)?.toggleAttribute("open", fold.open);
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  const wanted = focused && twin(focused);
  let kept;
  for (const field of old.querySelectorAll("textarea, input:not([type=hidden]), select")) {
    const isTouched = field === focused || field.value !== (field.defaultValue ?? field.value) || field.checked !== field.defaultChecked;
    if (!isTouched || !twin(field)) continue;
    twin(field).replaceWith(field);
    if (field === focused) kept = field;
  }
  old.replaceWith(fresh);
  (kept ?? wanted)?.focus({ preventScroll: true });
}

async function show(url, options, ids) {
  const response = await fetch(url, options);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!page.getElementById("rc-page")) return options ? document.documentElement.replaceWith(page.documentElement) : location.reload();
  for (const unwanted of page.querySelectorAll("noscript")) unwanted.remove(); // parsed here, it would act
  if (new URL(response.url).pathname !== location.pathname) history.replaceState(null, "", response.url);
  for (const id of ids) replace(id, page);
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
    .then(() => {
      // An earlier form of the same page may have moved the version on.
      if (body.has("_version")) body.set("_version", document.querySelector("[data-in-place] [name=_version]")?.value ?? body.get("_version"));
      return show(url, { method: "POST", body }, ["messages", "rc-page"]);
    })
    .catch(() => (event.submitter.disabled = false));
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
