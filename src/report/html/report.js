/* The toolbar, the links, the history and print. It follows trees.js and search.js. */

const UNPACKED_AT_ONCE = 10;

const items = all(".item");
const itemsByAnchor = new Map(items.map((item) => [item.id.toLowerCase(), item]));
const [toolbar, search, unit, verdict, matches, results, noMatch] =
  ["form#toolbar", "input#search", "select#unit", "select#verdict", "output#matches",
    "section#results", "p#no-match"].map((selector) => document.querySelector(selector));
const fields = [search, unit, verdict];
let terms = [];
let itemsWithHiddenHits = new Set();

const isCase = (item) => item.matches(".case");

function filter() {
  terms = termsOf(search.value);
  const shown = new Set(items.filter((item) =>
    (!unit.value || item.dataset.unit === unit.value) &&
    (!verdict.value || item.dataset.verdicts.split(" ").includes(verdict.value)) &&
    terms.every((term) => holds(item, term))));
  items.forEach((item) => item.classList.toggle("filtered", !shown.has(item)));
  for (const group of all(".group")) {
    group.classList.toggle("filtered", !group.querySelector(".item:not(.filtered)"));
  }
  itemsWithHiddenHits = showFirstHits(shown, terms);
  const count = [...shown].filter(isCase).length;
  matches.value = `${count} of ${matches.dataset.total} cases shown`;
  noMatch.hidden = count > 0;
  results.classList.toggle("narrowed", shown.size < items.length);
}

function setFilter(values) {
  fields.forEach((field, index) => { field.value = values[index] ?? ""; });
  filter();
}

/* Each entry of the history keeps its own filter, for Back and Reload. */
const remember = (url) => history.replaceState(fields.map((field) => field.value), "", url);

/* A browser does not tell the page when it follows the link that the address has already. */
const dropAnchor = () => remember(location.href.split("#")[0]);

function anchorOf(hash) {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    return hash.slice(1);
  }
}

/* A large run only names its sound cases, so "subject-3/ID" may have to lead to the subject. */
function targetOf(anchor) {
  const found = itemsByAnchor.get(anchor.toLowerCase()) ?? document.getElementById(anchor) ??
    items.find((item) => isCase(item) && nameOf(item) === anchor.toLowerCase()) ??
    itemsByAnchor.get(anchor.split("/")[0]);
  return found?.closest(".item") ?? found;
}

/* An id that several subjects have lists them all. One that no case has is searched for. */
function follow(hash) {
  const anchor = anchorOf(hash);
  if (!anchor) return;
  const target = targetOf(anchor);
  if (!target) {
    setFilter([anchor]);
    results.scrollIntoView();
  } else if (target.matches(".item")) {
    const namesakes = items.filter((item) => nameOf(item) === anchor.toLowerCase());
    if (namesakes.length > 1) setFilter([`#${anchor}`]);
    else if (target.matches(".filtered")) setFilter([]);
    all(".linked").forEach((item) => item.classList.remove("linked"));
    target.classList.add("linked");
    unpack(target);
    target.open = true;
    openedBySearch.delete(target);
    target.firstElementChild.focus({ preventScroll: true });
    target.scrollIntoView();
  }
}

function arrive() {
  if (Array.isArray(history.state)) {
    setFilter(history.state);
    const target = targetOf(anchorOf(location.hash));
    if (target?.matches(".item")) {
      unpack(target);
      target.open = true;
    }
  } else {
    follow(location.hash);
    remember();
  }
}

/* So that the browser's own search finds everything too. */
function unpackWhenIdle(left) {
  (window.requestIdleCallback ?? setTimeout)(() => {
    left.splice(0, UNPACKED_AT_ONCE).forEach(unpack);
    if (left.length) unpackWhenIdle(left);
  });
}

/* A page that comes over plain HTTP has no navigator.clipboard. */
function copyBySelection(text) {
  const field = element("textarea", text);
  toolbar.append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  return copied;
}

async function copyLink(button) {
  remember(`#${button.closest(".item").id}`);
  const link = location.href;
  let copied = true;
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    copied = copyBySelection(link);
    button.focus();
  }
  button.textContent = copied ? "Copied" : "See the address bar";
  setTimeout(() => { button.textContent = "Copy link"; }, 2000);
}

/* Paper shows the same whatever the reader has opened or closed. report.css has these too. */
const OPEN_ON_PAPER = ".printed, .step:is(.fail, .inconclusive, .finding, .voids-pass)";
const folds = all("details");
const openAtFirst = folds.map((fold) => fold.open);
let openOnScreen = openAtFirst;
addEventListener("beforeprint", () => {
  openOnScreen = folds.map((fold) => fold.open);
  folds.forEach((fold, index) => { fold.open = openAtFirst[index] || fold.matches(OPEN_ON_PAPER); });
});
addEventListener("afterprint", () => folds.forEach((fold, index) => { fold.open = openOnScreen[index]; }));

document.addEventListener("toggle", ({ target }) => {
  if (!target.open && location.hash && target === targetOf(anchorOf(location.hash))) dropAnchor();
  if (!target.open) return;
  decode(target);
  if (itemsWithHiddenHits.delete(target)) showHits(target, terms);
}, true);
document.addEventListener("click", ({ target }) => target.matches(".copy") && copyLink(target));
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || fields.includes(event.target)) return;
  event.preventDefault();
  search.focus({ preventScroll: true });
  search.select();
});
toolbar.addEventListener("input", () => {
  filter();
  results.scrollIntoView();
  dropAnchor();
});
toolbar.addEventListener("submit", (event) => {
  event.preventDefault();
  results.querySelector(".item:not(.filtered) > summary")?.focus();
});
addEventListener("popstate", arrive);
toolbar.hidden = false;
filter();
arrive();
unpackWhenIdle([...items]);
