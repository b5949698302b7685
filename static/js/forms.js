// A form asks only what applies. A field that is put away is emptied, and gets its value back later.
const putAway = new Map();

function showWhatApplies() {
  for (const field of document.querySelectorAll("[data-when]")) {
    const applies = field.dataset.is.split(" ").includes(field.form.elements[field.dataset.when].value);
    const property = field.type === "checkbox" ? "checked" : "value";
    if (applies && putAway.has(field)) {
      field[property] = putAway.get(field);
      putAway.delete(field);
    } else if (!applies && !putAway.has(field)) {
      putAway.set(field, field[property]);
      field[property] = field.type === "checkbox" ? false : "";
    }
    field.closest("[data-row], .form-row, .field").hidden = !applies;
  }
}

document.querySelector("[data-escalate]")?.addEventListener("click", ({ target }) => {
  for (const select of document.querySelectorAll("[data-usual]")) {
    if (select.dataset.usual && select.value !== "pass_through") select.value = select.dataset.usual;
  }
  target.dispatchEvent(new Event("change", { bubbles: true }));
});

document.addEventListener("change", showWhatApplies, true);
showWhatApplies();

// A link to a field opens whatever it is folded in.
const wanted = location.hash && document.getElementById(location.hash.slice(1));
if (wanted) {
  for (let fold = wanted.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  wanted.focus();
}
