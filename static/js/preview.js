// Shows the results of a form as it is typed in. One request is out at a time, and the last wins.
const panel = document.querySelector("[data-preview]");
const brief = document.querySelector("[data-preview-brief]"); // where the panel itself is out of sight
const form = document.getElementById(panel.dataset.form);
const page = crypto.getRandomValues(new Uint32Array(2)).join("-");
let [timer, shown, isAsking] = [0, "", false];

function typed() {
  const data = new URLSearchParams(new FormData(form));
  data.set("action", "preview");
  data.set("_page", page);
  return data;
}

async function ask() {
  const body = typed();
  if (isAsking || `${body}` === shown) return;
  [isAsking, shown, panel.ariaBusy] = [true, `${body}`, "true"];
  try {
    const response = await fetch(panel.dataset.preview, { method: "POST", body, redirect: "error" });
    if (!response.ok) throw new Error(response.statusText);
    panel.innerHTML = await response.text();
    brief?.replaceChildren(panel.querySelector(".callout, .headlines").cloneNode(true));
  } catch {
    panel.textContent = "The results cannot be shown just now. Saving still works.";
  }
  [isAsking, panel.ariaBusy] = [false, null];
  ask();
}

for (const name of ["input", "change", "click"]) {
  form.addEventListener(name, () => {
    clearTimeout(timer);
    timer = setTimeout(ask, 150);
  });
}
ask();
