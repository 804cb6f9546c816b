"use strict";
/* Takes APDUs apart as TLV trees. Text from the run is only ever set as text. */

const TAG_NAMES = {
  "02": "INTEGER", "03": "BIT STRING", "04": "OCTET STRING", "05": "NULL", "06": "OID",
  "30": "SEQUENCE", "31": "SET", "42": "authority reference", "53": "discretionary data",
  "54": "offset", "60": "EF.COM", "61": "DG1", "63": "DG3", "65": "extensions", "6E": "DG14",
  "6F": "DG15", "75": "DG2", "76": "DG4", "77": "EF.SOD", "7C": "dynamic authentication data",
  "5F1F": "MRZ", "5F20": "holder reference", "5F24": "expiry date", "5F25": "effective date",
  "5F29": "profile", "5F2E": "biometric data", "5F37": "signature", "7F21": "CV certificate",
  "7F49": "public key", "7F4C": "authorization template", "7F4E": "certificate body",
  "7F60": "biometric template", "7F61": "biometric group", "7F66": "extended length information",
};
const SECURE_NAMES = {
  "85": "cryptogram", "87": "padding indicator and cryptogram", "8E": "MAC", "97": "Le",
  "99": "status",
};
const TEXT_TAGS = new Set(["42", "5F1F", "5F20", "83", "0C", "13", "17"]);
const DEPTH_LIMIT = 32;
const READ_BINARY = 0xB0;

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const bytesOf = (hex) => (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
const hexOf = (bytes) => bytes.map((b) => b.toString(16).padStart(2, "0")).join("").toUpperCase();

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

/* Null unless the bytes are objects to their end. With `cut`, the last may be unfinished. */
function parseObjects(bytes, cut, depth = 0) {
  const objects = [];
  for (let at = 0; at < bytes.length;) {
    const start = at;
    if ((bytes[at++] & 0x1F) === 0x1F) {
      while (bytes[at++] & 0x80);
    }
    const tag = hexOf(bytes.slice(start, at));
    let length = bytes[at++];
    const width = length > 0x80 ? length - 0x80 : 0;
    if (at + width > bytes.length) return cut && objects.length ? objects : null;
    if (tag === "00" || tag.length > 8 || length === 0x80 || width > 4) return null;
    if (width) length = bytes.slice(at, at += width).reduce((sum, b) => sum * 256 + b, 0);
    const value = bytes.slice(at, at += length);
    const short = value.length < length;
    if (short && !cut) return null;
    const nests = bytes[start] & 0x20 && depth < DEPTH_LIMIT;
    objects.push({ tag, length, value, children: nests && parseObjects(value, short, depth + 1) });
  }
  return objects.length ? objects : null;
}

function oidText(bytes) {
  const arcs = [];
  let arc = 0n;
  for (const byte of bytes) {
    arc = arc * 128n + BigInt(byte & 0x7F);
    if (byte < 0x80) {
      const first = arc < 80n ? arc / 40n : 2n;
      arcs.push(...(arcs.length ? [arc] : [first, arc - first * 40n]));
      arc = 0n;
    }
  }
  return arcs.join(".");
}

function valueText({ tag, value }) {
  const printable = value.length > 1 && value.every((b) => b >= 0x20 && b < 0x7F);
  if (tag === "06" && value.length < 64) return `${hexOf(value)} = ${oidText(value)}`;
  if (TEXT_TAGS.has(tag) && printable) return `${hexOf(value)} = "${String.fromCharCode(...value)}"`;
  return hexOf(value);
}

function treeOf(objects, names) {
  const list = element("ul");
  for (const object of objects) {
    const { tag, length, value, children } = object;
    const size = value.length < length ? `${value.length} of ${length}` : length;
    list.append(element("li", element("b", tag), element("i", ` ${names[tag] ?? ""} [${size}] `),
      children ? treeOf(children, names) : valueText(object)));
  }
  return list;
}

function commandData(bytes) {
  if (bytes.length <= 5) return [];
  return bytes[4] ? bytes.slice(5, 5 + bytes[4]) : bytes.slice(7, 7 + bytes[5] * 256 + bytes[6]);
}

/* Only the start of a file can be taken apart; a piece from its middle would parse by chance. */
function readsFromStart([, ins, p1, p2]) {
  return ins === READ_BINARY && (p1 === 0 || p1 >= 0x80) && p2 === 0;
}

function addTrees(message) {
  const isCommand = message.matches(".command");
  const asked = isCommand ? message : message.previousElementSibling;
  const header = bytesOf(asked?.querySelector("code")?.textContent.slice(0, 8) ?? "");
  for (const code of all("code", message)) {
    const bytes = bytesOf(code.textContent);
    const secure = code.previousSibling.data.includes("wire") && (header[0] & 0x0C) === 0x0C;
    const isFile = !isCommand && !secure && header[1] === READ_BINARY;
    if (isFile && !readsFromStart(header)) continue;
    let data = isCommand ? commandData(bytes) : bytes.slice(0, -2);
    if (isFile) data = withoutFill(data);
    const objects = parseObjects(data, isFile);
    if (!objects) continue;
    const tree = element("div", treeOf(objects, secure ? SECURE_NAMES : TAG_NAMES));
    tree.className = "tree";
    code.parentElement.after(tree);
  }
}

/* EF.CVCA is filled up with zeros. */
function withoutFill(data) {
  return data[0] === 0x42 ? data.slice(0, data.findLastIndex((b) => b !== 0) + 1) : data;
}

/* This is the page's own markup, as a browser without scripts parses it at once. */
function unpack(holder) {
  for (const packed of all(":scope > noscript", holder)) packed.outerHTML = packed.textContent;
}

function decode(holder) {
  unpack(holder);
  for (const message of all(":scope > :is(.command, .response):not(.decoded)", holder)) {
    message.classList.add("decoded");
    addTrees(message);
  }
}
