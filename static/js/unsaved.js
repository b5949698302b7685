// Keeps typed work in the tab from when it is sent until the server gives a receipt for it.
// Whatever page comes next says that it is not saved, shows it, and offers to send it again.
(() => {
  const KEY = "unsaved";
  const SECRET = "[type=password], [autocomplete=one-time-code]";
  const kept = () => JSON.parse(sessionStorage.getItem(KEY) ?? "[]");
  const keep = (works) => sessionStorage.setItem(KEY, JSON.stringify(works));
  const cookie = (name) => document.cookie.split("; ").find((each) => each.startsWith(`${name}=`))?.split("=")[1];
  const forget = (id) => keep(kept().filter((each) => each.id !== id));

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  function changeIn(field) {
    if (field.matches("[type=checkbox], [type=radio]")) return field.checked === field.defaultChecked ? null : field.checked ? "Yes" : "No";
    if (field.matches("select")) return [...field.options].some((each) => each.selected && !each.defaultSelected && each.index) ? field.selectedOptions[0].text : null;
    return field.matches("textarea, input:not([type=hidden], [type=file])") && field.value !== field.defaultValue ? field.value : null;
  }

  // A page that shows work again, with its faults, has it as its fields' defaults.
  const typedIn = (form, isAll) =>
    [...form.elements].flatMap((field) => {
      const text = changeIn(field) ?? (isAll && field.matches("textarea, [type=text]") && field.value ? field.value : null);
      return field.name && text !== null ? [[(field.labels?.[0]?.textContent ?? field.ariaLabel ?? field.name).trim(), text]] : [];
    });

  function hold(form, submitter) {
    const typed = typedIn(form, Boolean(document.querySelector(".callout.error, .errornote, .errorlist")));
    if (!typed.length || form.querySelector(SECRET) || !document.getElementById("logout-form")) return;
    const [id, action] = [`${crypto.getRandomValues(new Uint32Array(1))}`, new URL(form.getAttribute("action") ?? "", location.href).href];
    (form.elements._sent ?? form.appendChild(element("input", { type: "hidden", name: "_sent" }))).value = id;
    const fields = [...new FormData(form, submitter)].filter(([name, value]) => typeof value === "string" && name !== "csrfmiddlewaretoken");
    keep([...kept().filter((each) => each.action !== action), { id, action, fields, typed, title: document.title.split(" | ")[0] }]);
  }

  function sendAgain({ action, fields }) {
    const inputs = [...fields, ["csrfmiddlewaretoken", cookie("csrftoken") ?? ""]].map(([name, value]) => element("input", { type: "hidden", name, value }));
    HTMLFormElement.prototype.submit.call(document.body.appendChild(element("form", { method: "post", action }, ...inputs)));
  }

  function notice(work) {
    const button = (text, onclick) => element("button", { type: "button", className: "button small", onclick }, text);
    const texts = work.typed.map(([label, value]) => element("label", {}, label, element("textarea", { value, readOnly: true, rows: Math.min(value.split("\n").length, 8) })));
    const mustSignIn = document.querySelector(SECRET) && !document.getElementById("logout-form");
    return element(
      "div",
      { className: "callout error", role: "alert" },
      element("p", {}, element("strong", {}, "Not saved. "), `What you typed on “${work.title}” is kept in this tab.${mustSignIn ? " Log in, then save it again." : ""}`),
      element("details", {}, element("summary", {}, "Show what you typed"), ...texts),
      mustSignIn ? "" : element("p", { className: "actions" }, button("Save it again", () => sendAgain(work)), button("Discard it", () => (forget(work.id), tell()))),
    );
  }

  function tell() {
    for (const { id } of kept().filter(({ id }) => cookie(`received-${id}`))) {
      forget(id);
      document.cookie = `received-${id}=; path=/; max-age=0`;
    }
    document.getElementById("unsaved")?.remove();
    if (!kept().length) return;
    const notices = element("div", { id: "unsaved", className: "rc" }, ...kept().map(notice));
    (document.getElementById("content") ?? document.querySelector("main") ?? document.body).prepend(notices);
    notices.scrollIntoView({ block: "nearest" });
  }

  addEventListener(
    "submit",
    (event) => {
      const form = event.target;
      if (form.matches("#logout-form")) return keep([]);
      if (form.getAttribute("method")?.toLowerCase() !== "post") return;
      hold(form, event.submitter);
      if (navigator.onLine || form.matches("[data-in-place]")) return;
      event.preventDefault();
      event.stopPropagation();
      tell();
    },
    true,
  );
  // These two are for pages that bring themselves up to date.
  addEventListener("stranded", ({ target }) => (hold(target, target.querySelector("button")), tell()));
  addEventListener("sent", tell);
  addEventListener("pageshow", tell);
})();
