// What an effect looks like. The names are those that the terminal knows.

import { make } from "./dom.js";

/** @import { Effect } from "./types.js" */

/** @type {[keyof HTMLElementTagNameMap, string, string[]][]} */
const LOOKS = [
  ["strong", "", ["bold", "strong", "b"]],
  ["em", "", ["italic", "italics", "emphasis", "em", "i"]],
  ["u", "", ["underline", "underlined", "u"]],
  ["s", "", ["strike", "strikethrough"]],
  ["span", "faint", ["dim", "faint"]],
  ["span", "reversed", ["reverse", "inverse"]],
];
const BASIC_COLOURS = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const OTHER_COLOURS = ["grey", "brown", "purple", "orange", "pink", "gold"];

/** @param {Effect} effect */
export function effectElement({ effect, args }) {
  const name = normalise(effect);
  const [tag, look] = LOOKS.find(([, , names]) => names.includes(name)) ?? ["span", ""];
  const element = make(tag, look);
  addClasses(element, "effect", effect, args);
  if (["colour", "color", "fg"].includes(name)) paint(element, "inked", colourOf(args));
  else if (["background", "bg"].includes(name)) paint(element, "washed", colourOf(args));
  else if (name.startsWith("on")) paint(element, "washed", namedColour(name.slice(2)));
  else paint(element, "inked", namedColour(name));
  return element;
}

/**
 * Adds the class `KIND-NAME`, and `KIND-NAME-ARGUMENT` if the first argument is a plain one.
 * @param {HTMLElement} element
 * @param {string} kind
 * @param {string} name
 * @param {unknown[]} args
 */
export function addClasses(element, kind, name, args = []) {
  /** @param {string} word */
  const asClass = (word) => word.replaceAll("#", "").replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-");
  const [own, first] = [`${kind}-${asClass(name)}`, wordOf(args[0])];
  element.classList.add(own);
  if (first) element.classList.add(`${own}-${asClass(first)}`);
}

/**
 * A string, number, bool or variant as a word, and anything else as nothing.
 * @param {unknown} value
 */
export function wordOf(value) {
  if (typeof value !== "object") return String(value ?? "");
  return value && "variant" in value ? String(value.variant) : "";
}

/**
 * @param {HTMLElement} element
 * @param {"inked" | "washed"} how
 * @param {string | undefined} colour
 */
function paint(element, how, colour) {
  if (!colour) return;
  element.classList.add(how);
  element.style.setProperty("--colour", colour);
}

/** @param {string} name */
function normalise(name) {
  return name.toLowerCase().replace(/[#_\- ]/g, "");
}

/**
 * A named colour has a shade for each theme, so that it can be read in both.
 * @param {string} name
 */
function namedColour(name) {
  const plain = name.replace(/^(bright|light)/, "").replace("gray", "grey");
  return [...BASIC_COLOURS, ...OTHER_COLOURS].includes(plain) ? `var(--${plain})` : undefined;
}

/** @param {unknown[]} args */
function colourOf(args) {
  const bytes = args.filter((it) => typeof it === "number").filter((it) => it === (it & 255));
  if (args.length === 3 && bytes.length === 3) return `rgb(${bytes.join(" ")})`;
  if (args.length !== 1) return undefined;
  if (typeof args[0] === "number") return bytes.map(paletteColour)[0];
  const word = normalise(wordOf(args[0]));
  return /^[0-9a-f]{6}$/.test(word) ? `#${word}` : namedColour(word);
}

/**
 * A terminal's 256 colours are 16 by name, a cube of 6 levels, and 24 greys.
 * @param {number} index
 */
function paletteColour(index) {
  if (index < 16) return namedColour(index === 8 ? "grey" : BASIC_COLOURS[index % 8]);
  const levels = [36, 6, 1].map((step) => {
    const level = Math.floor((index - 16) / step) % 6;
    return index >= 232 ? 8 + 10 * (index - 232) : level && 55 + 40 * level;
  });
  return `rgb(${levels.join(" ")})`;
}
