"use strict";

// Everything but the packed source files can be read without this script.

const unpacking = new WeakMap();

function unpack(unit) {
  const holder = unit.querySelector("[data-packed]");
  if (holder && !unpacking.has(unit)) {
    const bytes = Uint8Array.from(atob(holder.dataset.packed), character => character.charCodeAt(0));
    const html = new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
    unpacking.set(unit, html.then(text => { holder.outerHTML = text; }));
  }

  return unpacking.get(unit);
}

// A line's id starts with its file's.
async function reveal(id) {
  const unit = document.getElementById(id.split("-")[0]);
  if (unit?.matches(".unit")) {
    unit.hidden = false;
    unit.open = true;
    await unpack(unit);
    const line = id === unit.id ? null : document.getElementById(id);
    line?.setAttribute("tabindex", "-1");
    const target = line ?? unit.querySelector("summary");
    target.scrollIntoView({ block: line ? "center" : "start" });
    target.focus({ preventScroll: true });
  }
}

function addFilter(before, name, items, textOf) {
  const bar = Object.assign(document.createElement("div"), { className: "filter" });
  const label = Object.assign(document.createElement("label"), { textContent: "Filter " });
  const input = Object.assign(document.createElement("input"), { type: "search", ariaLabel: `Filter ${name}` });
  const count = document.createElement("output");
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const item of items) {
      const text = textOf(item).toLowerCase();
      item.hidden = !words.every(word => text.includes(word));
    }

    count.value = input.value ? `${items.filter(item => !item.hidden).length} of ${items.length}` : "";
  });
  label.append(input);
  bar.append(label, count);
  before.before(bar);
}

function sortBy(table, heading) {
  const isNumber = heading.matches(".n");
  const descending = heading.ariaSort ? heading.ariaSort === "ascending" : isNumber;
  const collator = new Intl.Collator("en", { numeric: true });
  const valueOf = cell => isNumber ? parseFloat(cell.dataset.order ?? cell.textContent.replaceAll(",", "")) || 0 : cell.textContent;
  const rows = [...table.tBodies[0].rows].map(row => ({ row, value: valueOf(row.cells[heading.cellIndex]) }));
  const ascending = (a, b) => isNumber ? Math.sign(a.value - b.value) || 0 : collator.compare(a.value, b.value);
  rows.sort((a, b) => descending ? ascending(b, a) : ascending(a, b));
  table.tBodies[0].append(...rows.map(entry => entry.row));
  table.querySelectorAll("th").forEach(other => { other.ariaSort = null; });
  heading.ariaSort = descending ? "descending" : "ascending";
}

for (const listing of document.querySelectorAll(".interactive")) {
  const table = listing.querySelector("table");
  for (const heading of table.querySelectorAll("th")) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: heading.textContent });
    button.addEventListener("click", () => sortBy(table, heading));
    heading.replaceChildren(button);
  }

  addFilter(table.parentElement, listing.querySelector("h3").textContent, [...table.tBodies[0].rows], row => [...row.cells].map(cell => cell.textContent).join(" "));
}

for (const files of document.querySelectorAll(".units")) {
  addFilter(files, "files", [...files.children], unit => unit.firstElementChild.textContent);
}

// The toggle event does not bubble, and following a link to the place that is already in the address changes no hash.
document.addEventListener("toggle", event => event.target.open && unpack(event.target), true);
document.addEventListener("click", event => {
  if (event.target.closest("a")?.getAttribute("href") === location.hash) {
    setTimeout(() => reveal(location.hash.slice(1)));
  }
});
window.addEventListener("hashchange", () => reveal(location.hash.slice(1)));
reveal(location.hash.slice(1));
