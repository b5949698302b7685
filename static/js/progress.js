// Moves the progress bars, and reloads the page when it has something new to show.
let leftAt = -Infinity;
addEventListener("beforeunload", () => (leftAt = performance.now()));

function reload() {
  // Reloading would cancel a link that has just been followed, or lose what is being typed.
  const isBusy = performance.now() - leftAt < 15_000 || document.activeElement.matches("input, textarea");
  if (isBusy) setTimeout(reload, 600);
  else location.reload();
}

async function poll(panel) {
  const row = panel.querySelector("[data-job]");
  try {
    const active = await (await fetch(panel.dataset.progress)).json();
    const job = active[row.dataset.job] ?? ("quiet" in row.dataset && Object.values(active)[0]);
    if (!job) return reload();
    row.querySelector("progress").value = job.percent;
    row.querySelector("[data-title]").textContent = job.title;
    row.querySelector("[data-step]").textContent = job.step;
    for (const left of row.querySelectorAll("[data-left]")) left.textContent = Object.keys(active).length;
  } catch {
    // The server is restarting; ask again.
  }
  setTimeout(poll, 600, panel);
}

for (const panel of document.querySelectorAll("[data-progress]")) setTimeout(poll, 300, panel);
