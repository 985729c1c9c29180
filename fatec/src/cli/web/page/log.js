// The story so far, and the events that an author's script listens to.

import { byId, make } from "./dom.js";
import { addClasses } from "./effects.js";
import { fillLine } from "./prose.js";
import { say, setLanguage } from "./words.js";

/** @import { Entry } from "./types.js" */

/** @type {Map<Entry, HTMLElement>} */
const shown = new Map();

/**
 * Makes the page show these entries. Those that it shows already keep their elements.
 * @param {Entry[]} entries
 * @param {boolean} replayed Whether the reader has met the new ones before.
 */
export function showLog(entries, replayed) {
  const story = byId("story");
  story.setAttribute("aria-live", replayed ? "off" : "polite");
  const wanted = new Set(entries);
  for (const [entry, element] of shown) {
    if (wanted.has(entry)) continue;
    element.remove();
    shown.delete(entry);
  }
  /** @type {HTMLElement | undefined} */
  let previous;
  for (const entry of entries) {
    let element = shown.get(entry);
    if (!element) {
      element = renderEntry(entry);
      element.classList.toggle("fresh", !replayed);
      shown.set(entry, element);
      if (previous) previous.after(element);
      else story.prepend(element);
      if (entry.type === "command" || entry.type === "text") {
        const type = entry.type === "command" ? "fate:command" : "fate:line";
        element.dispatchEvent(
          new CustomEvent(type, { bubbles: true, detail: { ...entry, replayed } }),
        );
      }
    }
    previous = element;
  }
}

/**
 * Scrolls as far as it can without losing the start of what is to be read.
 * @param {Entry | undefined} first None for the top of the page.
 * @param {boolean} isSudden
 */
export function scrollToEntry(first, isSudden) {
  const element = first && shown.get(first);
  const top = element ? scrollY + element.getBoundingClientRect().top : 0;
  const margin = byId("bar").offsetHeight + 16;
  scrollTo({ top: top - margin, behavior: isSudden ? "instant" : "auto" });
}

/**
 * Stored text may be damaged, or come from a later release.
 * @param {Entry} entry
 */
export function canShow(entry) {
  try {
    return renderEntry(entry).className !== "";
  } catch {
    return false;
  }
}

/** @param {Entry} entry */
function renderEntry(entry) {
  const element = make(entry.type === "text" ? "p" : "div", "");
  setLanguage(element, entry.lang);
  switch (entry.type) {
    case "text":
      fillLine(element, entry).classList.add("line");
      break;
    case "assertion":
      element.append(say(make("b", ""), "assertion_failed"), " ");
      fillLine(element, entry).classList.add("assertion");
      break;
    case "command":
      element.classList.add("command");
      addClasses(element, "command", entry.name, entry.args);
      break;
    case "answer":
      element.classList.add("answer");
      if (entry.asked) element.append(fillLine(make("span", "asked"), entry.asked), " ");
      element.append(fillLine(make(entry.asked ? "bdi" : "span", ""), entry.label));
      break;
  }
  return element;
}
