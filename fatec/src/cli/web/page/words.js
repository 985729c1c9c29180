// The page's own words, and what it knows of languages.

/** @import { Phrases } from "./types.js" */

const RIGHT_TO_LEFT = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];

/** @type {Phrases} */
let phrases = {};

/**
 * @param {string | null} lang
 * @param {Phrases} translated
 */
export function speak(lang, translated) {
  phrases = translated;
  setLanguage(document.documentElement, lang ?? "en");
  for (const element of document.querySelectorAll("[data-say]")) {
    if (element instanceof HTMLElement) say(element, element.dataset.say ?? "");
  }
}

/**
 * @param {string} key
 * @param {Record<string, string>} values
 */
export function phrase(key, values = {}) {
  const [english, translation] = phrases[key];
  return (translation ?? english).replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);
}

/**
 * Fills an element with a phrase. One that is not translated is marked as English.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {string} key
 * @param {Record<string, string>} [values]
 */
export function say(element, key, values) {
  element.textContent = phrase(key, values);
  setLanguage(element, phrases[key][1] === null ? "en" : document.documentElement.lang);
  return element;
}

/**
 * A story with no catalogue does not say what language it is in, so there the words decide.
 * @param {HTMLElement} element
 * @param {string | null} lang
 */
export function setLanguage(element, lang) {
  if (lang) element.lang = lang;
  element.dir = lang ? directionOf(lang) : "auto";
}

/** @param {string} lang */
function directionOf(lang) {
  try {
    return RIGHT_TO_LEFT.includes(new Intl.Locale(lang).maximize().script ?? "") ? "rtl" : "ltr";
  } catch {
    return "ltr";
  }
}

/**
 * A language's name for itself.
 * @param {string} lang
 */
export function nameOfLanguage(lang) {
  try {
    const name = new Intl.DisplayNames(lang, { type: "language" }).of(lang) ?? lang;
    return name.charAt(0).toLocaleUpperCase(lang) + name.slice(1);
  } catch {
    return lang;
  }
}
