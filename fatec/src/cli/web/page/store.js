// One story's saves and settings in the browser's storage, which may be blocked or full.

import { fromBase64, toBase64 } from "./base64.js";

/** @import { Bookmark, Settings } from "./types.js" */

/** How many entries of the story so far are kept with a save. */
const KEPT_ENTRIES = 60;
const NAMED = "save/";
export const AUTOMATIC = "automatic";

/** @param {string} name */
export function slotOf(name) {
  return NAMED + name;
}

export class Store {
  #prefix;

  /** @param {string} id What tells this story from others on the site. */
  constructor(id) {
    this.#prefix = `fate/${encodeURIComponent(id)}/`;
  }

  /** @returns {Settings} */
  get settings() {
    try {
      return { ...JSON.parse(this.#get("settings") ?? "{}") };
    } catch {
      return {};
    }
  }

  /** @param {Settings} change */
  changeSettings(change) {
    this.#set("settings", () => JSON.stringify({ ...this.settings, ...change }));
  }

  /**
   * @param {string} slot
   * @returns {Bookmark | undefined}
   */
  read(slot) {
    const stored = this.#get(slot);
    if (stored === null) return undefined;
    try {
      const { save, log, time } = JSON.parse(stored);
      return { save: fromBase64(save), log: [...log], time: Number(time) || 0 };
    } catch {
      // The story will refuse it, so it is explained and kept like any damaged save.
      return { save: new TextEncoder().encode(stored), log: [], time: 0 };
    }
  }

  /**
   * Where room is short, the save is stored without its text.
   * @param {string} slot
   * @param {Bookmark} bookmark
   * @returns Whether it was stored.
   */
  write(slot, { save, log, time }) {
    return [log.slice(-KEPT_ENTRIES), []].some((kept) =>
      this.#set(slot, () => JSON.stringify({ save: toBase64(save), log: kept, time })),
    );
  }

  /** @param {string} slot */
  remove(slot) {
    localStorage.removeItem(this.#prefix + slot);
  }

  /** The named saves, newest first. */
  list() {
    const start = this.#prefix + NAMED;
    const names = this.#keys().flatMap((key) =>
      key.startsWith(start) ? key.slice(start.length) : [],
    );
    return names
      .flatMap((name) => {
        const bookmark = this.read(slotOf(name));
        return bookmark ? { name, bookmark } : [];
      })
      .sort((a, b) => b.bookmark.time - a.bookmark.time);
  }

  /**
   * `name`, with a number if a save has it already.
   * @param {string} name
   */
  freeName(name) {
    let free = name;
    for (let count = 2; this.#get(slotOf(free)) !== null; count++) free = `${name} ${count}`;
    return free;
  }

  #keys() {
    try {
      return Object.keys(localStorage);
    } catch {
      return [];
    }
  }

  /** @param {string} key */
  #get(key) {
    try {
      return localStorage.getItem(this.#prefix + key);
    } catch {
      return null;
    }
  }

  /**
   * @param {string} key
   * @param {() => string} encode It too can fail, for a value that is very large or deep.
   */
  #set(key, encode) {
    try {
      localStorage.setItem(this.#prefix + key, encode());
      return true;
    } catch {
      return false;
    }
  }
}
