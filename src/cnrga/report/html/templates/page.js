// Shows what the address names: #STUDY, #STUDY/FUNCTION/ALGORITHM, or #variants/FUNCTION.
const byId = (id) => document.getElementById(id);
const views = await unpack(byId("views").textContent);
const [dialog, chooser] = [byId("cell"), byId("function")];
const shown = { study: null, comparison: null, cell: null };
// A figure is drawn when it comes into sight, so that no text waits for it.
const watcher = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
    watcher.unobserve(target);
    draw(target);
  }
});

async function unpack(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return await new Response(stream).json();
}

function loadPlotly() {
  if (globalThis.Plotly) return;
  const { textContent } = byId("plotly");
  document.head.append(Object.assign(document.createElement("script"), { textContent }));
}

function fill(element, html) {
  for (const figure of element.querySelectorAll("[data-figure]")) {
    watcher.unobserve(figure);
    globalThis.Plotly?.purge(figure);
  }
  element.innerHTML = html;
  for (const figure of element.querySelectorAll("[data-figure]")) {
    figure.style.height = `${views.figures[figure.dataset.figure].layout.height}px`;
    watcher.observe(figure);
  }
}

function draw(element) {
  const { data, layout } = structuredClone(views.figures[element.dataset.figure]);
  for (const trace of data.filter(({ meta }) => meta && meta === element.dataset.own)) {
    trace.visible = true;
    if (trace.line) trace.line.width = 4;
  }
  for (const axis of [layout.xaxis, layout.yaxis]) {
    Object.assign(axis, { automargin: true, fixedrange: true });
  }
  const font = { family: getComputedStyle(element).fontFamily, color: "#222" };
  const usual = { showlegend: false, font, margin: { t: 8, r: 12, b: 45, l: 10 } };
  loadPlotly();
  Plotly.newPlot(element, data, { ...usual, ...layout }, {
    displayModeBar: false,
    responsive: true,
  });
}

function showStudy(study) {
  if (study === shown.study || !Object.hasOwn(views.studies, study)) return;
  fill(byId("study"), views.studies[shown.study = study]);
  document.querySelector(`#switch [value="${study}"]`).checked = true;
}

function showComparison(name) {
  if (name === shown.comparison || !Object.hasOwn(views.comparisons, name)) return;
  fill(byId("comparison"), views.comparisons[chooser.value = shown.comparison = name]);
}

function showCell({ html, names, best }) {
  if (!dialog.open) dialog.showModal();
  fill(byId("cell-body"), html);
  const rows = [views.header, ...best.map((value, run) => `${names},${run},${value}`), ""];
  // The byte-order mark tells a spreadsheet that this is UTF-8.
  const file = new Blob(["\ufeff", rows.join("\r\n")], { type: "text/csv" });
  byId("save").href = URL.createObjectURL(file);
  byId("copy")?.addEventListener("click", copyCommand);
}

function showUnknown(address) {
  if (!dialog.open) dialog.showModal();
  fill(byId("cell-body"), '<h2 id="cell-title" tabindex="-1">No such cell</h2><p></p>');
  dialog.querySelector("p").textContent = `This page has no runs at the address #${address}.`;
}

async function copyCommand() {
  getSelection().selectAllChildren(byId("command"));
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
    byId("status").textContent = "The command is copied.";
  } catch {
    byId("status").textContent = "The command is selected: copy it with the keyboard.";
  }
}

function decoded(hash) {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    return hash.slice(1);
  }
}

/** The address of the tables or the comparison that lie behind a cell. */
function behind(address) {
  const [study, name] = address.split("/");
  return views.owners[study] ?? (Object.hasOwn(views.cells, address) ? `variants/${name}` : "");
}

function follow() {
  const address = decoded(location.hash);
  const isCell = address.split("/").length > 2;
  const [first, name] = (isCell ? behind(address) : address).split("/");
  showStudy(Object.hasOwn(views.studies, first) ? first : shown.study ?? views.first);
  showComparison(name ?? shown.comparison ?? chooser?.value);
  if (isCell) {
    shown.cell = address;
    Object.hasOwn(views.cells, address) ? showCell(views.cells[address]) : showUnknown(address);
    byId("cell-title").focus();
    dialog.scrollTop = 0;
  } else if (dialog.open) {
    dialog.close();
  } else {
    const section = byId(Object.hasOwn(views.studies, first) ? "tables" : first);
    if (section?.contains(document.activeElement)) return; // One of its controls was used.
    section?.scrollIntoView();
    section?.focus({ preventScroll: true });
  }
}

function leaveCell() {
  if (dialog.open) return;
  if (decoded(location.hash) === shown.cell) history.pushState(null, "", `#${behind(shown.cell)}`);
  const links = [...document.querySelectorAll("main a")];
  links.find((link) => decoded(link.hash) === shown.cell)?.focus();
}

byId("switch").addEventListener("change", ({ target }) => location.hash = target.value);
chooser?.addEventListener("change", () => location.hash = `variants/${chooser.value}`);
dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
dialog.addEventListener("close", leaveCell);
addEventListener("hashchange", follow);
follow();
setTimeout(loadPlotly, 500); // While the reader is at the first lines.
