// Shows what the address names: #STUDY[/SECTION], #STUDY/FUNCTION/ALGORITHM or #variants/FUNCTION.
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

function showCell({ html, header, names, runs }) {
  if (!dialog.open) dialog.showModal();
  fill(byId("cell-body"), html);
  const rows = [header, ...runs.map((values, run) => `${names},${run},${values}`), ""];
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

/** The cell that an address means, whatever its case, its slashes or the algorithm's name. */
function cellAt(address) {
  if (Object.hasOwn(views.cells, address)) return address;
  const squeezed = (text) => text.toLowerCase().replace(/[\s/_-]/g, "");
  return Object.keys(views.cells).find((known) => {
    const labelled = known.replace(/[^/]*$/, () => views.cells[known].label);
    return [known, labelled].map(squeezed).includes(squeezed(address));
  });
}

/** The address of the tables or the comparison that lie behind a cell. */
function behind(cell) {
  const [study, name] = cell.split("/");
  return views.owners[study] ?? `variants/${name}`;
}

function parsed(hash) {
  const address = decoded(hash).replace(/\/+$/, "");
  const isCell = address.split("/").length > 2;
  const cell = isCell ? cellAt(address) : undefined;
  const [first, name] = (cell ? behind(cell) : isCell ? "" : address).split("/");
  const among = (known, text) => [text, text?.toLowerCase()].find((it) => Object.hasOwn(known, it));
  const [study, comparison] = [among(views.studies, first), among(views.comparisons, name)];
  const section = study ? name ?? "tables" : first;
  return { address, isCell, cell, study, comparison, section };
}

/** Each entry of the history remembers what its address leaves open, so that Back restores it. */
function show() {
  const { address, isCell, cell, study, comparison } = parsed(location.hash);
  // From one cell to another, the page behind them stays, and the reader's place with it.
  if (!(isCell && dialog.open)) {
    showStudy(study ?? history.state?.study ?? shown.study ?? views.first);
    showComparison(comparison ?? history.state?.comparison ?? shown.comparison ?? chooser?.value);
    if (isCell) shown.cell = cell;
  }
  history.replaceState({ study: shown.study, comparison: shown.comparison }, "");
  if (!isCell) return dialog.close();
  cell ? showCell(views.cells[cell]) : showUnknown(address);
  byId("cell-title").focus();
  dialog.scrollTop = 0;
}

function goToSection() {
  const { isCell, section } = parsed(location.hash);
  const target = isCell ? null : byId(section.toLowerCase());
  target?.scrollIntoView();
  target?.focus({ preventScroll: true });
}

function follow() {
  const isNew = !history.state; // Otherwise the browser returns to where the reader was.
  show();
  if (isNew) goToSection();
}

/** For a control, which must not move the page. */
function choose(address) {
  history.pushState(null, "", `#${address}`);
  show();
}

/** The studies' sections differ in length, so the page moves to keep the reader in theirs. */
function switchStudy(study) {
  const headings = () => [...byId("study").querySelectorAll("h3")];
  const topOf = (element) => element.getBoundingClientRect().top;
  const current = () => headings().findLastIndex((heading) => topOf(heading) < innerHeight / 2);
  const section = current();
  const before = section < 0 ? null : topOf(headings()[section]);
  choose(study);
  const heading = headings()[section];
  if (!heading) return;
  scrollBy(0, topOf(heading) - before);
  const hasEnded = byId("study").getBoundingClientRect().bottom < innerHeight / 2;
  if (current() !== section || hasEnded) heading.scrollIntoView();
}

function leaveCell() {
  if (dialog.open) return;
  if (parsed(location.hash).isCell) choose(shown.cell ? behind(shown.cell) : shown.study);
  const isAway = document.activeElement.matches("body, dialog *");
  if (!isAway) return; // A link in the cell has led to a section.
  const links = [...document.querySelectorAll("main a")];
  const own = links.filter((link) => decoded(link.hash) === shown.cell);
  (own.includes(opener) ? opener : own[0])?.focus();
}

let opener, pressed;
document.addEventListener("pointerdown", ({ target }) => pressed = target);
document.addEventListener("click", ({ target }) => {
  // A selection that ends outside the cell also counts as a click on the backdrop.
  if (target === dialog && pressed === dialog) dialog.close();
  const link = target.closest("main a");
  opener = link ?? opener;
  if (link?.hash === location.hash) goToSection(); // The browser announces no change then.
});
byId("switch").addEventListener("change", ({ target }) => switchStudy(target.value));
chooser?.addEventListener("change", () => choose(`variants/${chooser.value}`));
dialog.addEventListener("close", leaveCell);
addEventListener("hashchange", follow);
show();
goToSection();
setTimeout(loadPlotly, 500); // While the reader is at the first lines.
