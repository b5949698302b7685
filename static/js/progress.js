// Moves the progress bars, and reloads the page when one of its jobs ends.
const panel = document.querySelector("[data-progress]");

async function poll() {
  try {
    const response = await fetch(panel.dataset.progress);
    const active = await response.json();
    for (const row of panel.querySelectorAll("[data-job]")) {
      const job = active[row.dataset.job];
      if (!job) return location.reload();
      row.querySelector("progress").value = job.percent;
      row.querySelector("[data-step]").textContent = job.step;
    }
  } catch {
    // The server is restarting; ask again.
  }
  setTimeout(poll, 600);
}

setTimeout(poll, 300);
