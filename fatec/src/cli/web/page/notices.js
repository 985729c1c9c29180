// What the page tells the reader beside the story.

import { byId } from "./dom.js";
import { say } from "./words.js";

const NOTICE_MS = 3500;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let noticeTimer;

/**
 * Shows a phrase for a moment, or if it lasts, until the next.
 * @param {string} key
 * @param {Record<string, string>} [values]
 * @param {boolean} [lasts]
 */
export function notify(key, values, lasts) {
  clearNotice();
  say(byId("status"), key, values);
  if (!lasts) noticeTimer = setTimeout(clearNotice, NOTICE_MS);
}

export function clearNotice() {
  clearTimeout(noticeTimer);
  byId("status").textContent = "";
}

/**
 * Shows a phrase until the reader closes it.
 * @param {string} key
 * @param {Record<string, string>} [values]
 */
export function warn(key, values) {
  byId("warning").hidden = false;
  byId("warning-text").append(say(document.createElement("span"), key, values));
}

export function dismissWarnings() {
  byId("warning").hidden = true;
  byId("warning-text").replaceChildren();
  byId("question").focus({ preventScroll: true });
}
