/* Finds words and bytes in the cases, and shows where they are. It follows trees.js. */

const HEX_BYTES = /^(?:(?:0x)?[0-9a-f]{2}[:,-]?)+$/;
const NOT_SEARCHED = ".tree, .copy, .message > small";
const HITS_SHOWN_AT_ONCE = 200;

const textsByItem = new Map();
const openedBySearch = new Set();
const marks = window.Highlight ? new Highlight() : new Set();
CSS.highlights?.set("hit", marks);

/* Bytes in a row are one term, however they are spaced. "#ID" asks for the cases of that id. */
function termsOf(query) {
  const terms = [];
  for (const word of query.toLowerCase().split(/\s+/).filter(Boolean)) {
    const bare = word.replace(/^['"]|['"]$/g, "");
    const hex = HEX_BYTES.test(bare) && bare.replace(/0x|[:,-]/g, "");
    if (hex && terms.at(-1)?.hex) terms.at(-1).hex += hex;
    else if (hex) terms.push({ hex });
    else terms.push(word.startsWith("#") ? { id: word.slice(1) } : { word });
  }
  return terms.map(({ hex, word, id }) => {
    const source = hex?.match(/../g).join("[ :-]?") ?? word?.replace(/\W/g, "\\$&");
    return { id, isBytes: Boolean(hex), pattern: source && new RegExp(source, "gi") };
  });
}

function textsOf(item) {
  if (!textsByItem.has(item)) {
    unpack(item);
    const texts = [];
    const walker = document.createTreeWalker(item, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      texts.push({ node, text: node.data });
    }
    textsByItem.set(item, texts);
  }
  return textsByItem.get(item);
}

/* In a message, bytes count only where they start at a byte: 0B08 is not in 00B084. */
function* hitsIn(item, { pattern, isBytes }) {
  for (const { node, text } of textsOf(item)) {
    pattern.lastIndex = 0;
    for (let hit; (hit = pattern.exec(text));) {
      if (node.parentElement.closest(NOT_SEARCHED)) break;
      if (isBytes && hit.index % 2 && node.parentElement.matches("code")) {
        pattern.lastIndex = hit.index + 1;
      } else {
        yield new StaticRange({ startContainer: node, startOffset: hit.index,
          endContainer: node, endOffset: pattern.lastIndex });
      }
    }
  }
}

const nameOf = (item) => item.querySelector("b").textContent.toLowerCase();
const holds = (item, term) => (term.pattern ? !hitsIn(item, term).next().done : nameOf(item) === term.id);

/* The folds that hide an element. Its own summary is not hidden by a fold. */
function foldsAround(inner) {
  const folds = [];
  for (let at = inner; at.parentElement; at = at.parentElement) {
    if (at.parentElement.matches("details") && !at.matches("summary")) folds.push(at.parentElement);
  }
  return folds;
}

/* A term that the item's heading has already needs nothing opened. */
function showHits(item, terms) {
  for (const term of terms.filter(({ pattern }) => pattern)) {
    const hits = [...hitsIn(item, term)].slice(0, HITS_SHOWN_AT_ONCE);
    const folds = hits.map((hit) => foldsAround(hit.startContainer.parentElement));
    hits.forEach((hit) => marks.add(hit));
    if (!term.isBytes && folds.some((around) => around.length === 0)) continue;
    for (const fold of folds.flat().filter(({ open }) => !open)) {
      fold.open = true;
      openedBySearch.add(fold);
    }
  }
}

/* Returns the items that are left for the reader to open, since the page would grow too long. */
function showFirstHits(items, terms) {
  marks.clear();
  openedBySearch.forEach((fold) => { fold.open = false; });
  openedBySearch.clear();
  const left = new Set(terms.length ? items : []);
  for (const item of left) {
    if (marks.size >= HITS_SHOWN_AT_ONCE) break;
    showHits(item, terms);
    left.delete(item);
  }
  return left;
}
