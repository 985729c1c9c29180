// Turns the story's lines into elements.

import { make } from "./dom.js";
import { addClasses, effectElement, wordOf } from "./effects.js";

/** @import { Content, Label, Text } from "./types.js" */

/** A story can nest effects more deeply than a browser can lay them out. */
const DEEPEST_EFFECT = 64;
const RIGHT_TO_LEFT_LETTER = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/**
 * Fills an element with a line or an option's label, and gives it the classes of its tags.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {Label} label
 */
export function fillLine(element, label) {
  if ("event" in label) {
    addClasses(element, "event", label.event, label.args);
    const words = label.args.map((it) => wordOf(it) || JSON.stringify(it));
    element.append([label.event, ...words].join(" "));
    return element;
  }
  for (const { tag, args } of label.tags ?? []) addClasses(element, "tag", tag, args);
  if (label.speaker) {
    addClasses(element, "speaker", label.speaker.id);
    element.classList.add("spoken");
    element.append(make("b", "speaker", renderText(label.speaker)), " ");
  }
  element.append(renderText(label));
  return element;
}

/** @param {Text} text */
function renderText({ text, content }) {
  // A line that is not translated yet would have its full stop at the wrong end.
  const isApart = document.dir === "rtl" && !RIGHT_TO_LEFT_LETTER.test(text);
  const parent = isApart ? make("bdi", "") : new DocumentFragment();
  return appendContent(parent, content, 0) ? parent : text;
}

/**
 * @param {ParentNode} parent
 * @param {Content} content
 * @param {number} depth
 * @returns {boolean} Whether it was shallow enough.
 */
function appendContent(parent, content, depth) {
  return content.every((piece) => {
    if (typeof piece === "string") {
      parent.append(piece);
      return true;
    }
    const element = parent.appendChild(effectElement(piece));
    return depth < DEEPEST_EFFECT && appendContent(element, piece.content, depth + 1);
  });
}
