// The menu: settings, named saves and files.

import { byId, make, makeButton, onEnter } from "./dom.js";
import { notify } from "./notices.js";
import { slotOf } from "./store.js";
import { nameOfLanguage, say } from "./words.js";

/** @import { Game } from "./game.js" */
/** @import { Store } from "./store.js" */
/** @import { Bookmark, Settings } from "./types.js" */

/** Of a larger file only so much is read, which is enough to refuse it. */
const LARGEST_SAVE = 1 << 28;

/** @param {Settings} settings */
export function applySettings({ size, theme }) {
  const root = document.documentElement;
  if (size) {
    byId("size", HTMLInputElement).value = size;
    root.style.setProperty("--scale", String(Number(size) / 100));
  }
  if (theme) {
    byId("theme", HTMLSelectElement).value = theme;
    root.dataset.theme = theme;
  }
}

export class Menu {
  #game;
  #store;
  #dialog = byId("menu", HTMLDialogElement);

  /**
   * @param {Game} game
   * @param {Store} store
   */
  constructor(game, store) {
    this.#game = game;
    this.#store = store;
    /** @type {(id: string, act: () => void) => void} */
    const onClick = (id, act) => byId(id).addEventListener("click", act);
    const file = byId("file", HTMLInputElement);

    onClick("open-menu", () => this.#open());
    onClick("close-menu", () => this.#dialog.close());
    onClick("save", () => this.#save());
    onEnter(byId("save-name", HTMLInputElement), () => this.#save());
    onClick("save-file", () => game.bookmark && download(game.bookmark));
    onClick("load-file", () => file.click());
    onClick("restart", () => {
      this.#dialog.close();
      game.restart();
    });
    file.addEventListener("change", async () => {
      const [chosen] = file.files ?? [];
      if (chosen) await this.#loadFile(chosen);
      file.value = "";
    });

    for (const control of [byId("size", HTMLInputElement), byId("theme", HTMLSelectElement)]) {
      control.addEventListener("input", () => {
        applySettings({ [control.id]: control.value });
        store.changeSettings({ [control.id]: control.value });
      });
    }
    const language = byId("language", HTMLSelectElement);
    language.addEventListener("change", async () => {
      store.changeSettings({ lang: language.value });
      await game.setLanguage(language.value);
      this.#refresh();
    });
  }

  #open() {
    const { languages, lang } = this.#game;
    const options = languages.map((code) => {
      const option = new Option(nameOfLanguage(code), code, false, code === lang);
      option.lang = code;
      return option;
    });
    byId("language").replaceChildren(...options);
    byId("language").hidden = byId("language-label").hidden = languages.length < 2;
    this.#refresh();
    this.#dialog.showModal();
  }

  #refresh() {
    byId("menu-status").textContent = "";
    for (const id of ["save", "save-file"]) {
      byId(id, HTMLButtonElement).disabled = !this.#game.bookmark;
    }
    const rows = this.#store.list().map(({ name, bookmark }) => this.#renderSave(name, bookmark));
    byId("saves").replaceChildren(...rows);
  }

  /**
   * @param {string} name
   * @param {Bookmark} bookmark
   */
  #renderSave(name, bookmark) {
    /** @type {(key: string, act: () => void) => HTMLElement} */
    const button = (key, act) => say(makeButton("quiet", act), key);
    const remove = button("web_delete", () => {
      if (remove.classList.toggle("armed")) {
        say(remove, "web_really_delete");
      } else {
        this.#store.remove(slotOf(name));
        this.#refresh();
        byId("save-name").focus();
      }
    });
    remove.addEventListener("blur", () => say(remove, "web_delete").classList.remove("armed"));
    const buttons = make(
      "div",
      "row",
      button("web_load", () => this.#load(name, bookmark)),
      button("web_download", () => download(bookmark, name)),
      remove,
    );
    buttons.role = "group";
    buttons.ariaLabel = name;
    const time = make("small", "", bookmark.time ? formatTime(bookmark.time) : "");
    return make("li", "", make("div", "name", make("bdi", "", name), time), buttons);
  }

  #save() {
    const field = byId("save-name", HTMLInputElement);
    const { bookmark } = this.#game;
    if (!bookmark) return;
    const name = field.value.trim() || this.#store.freeName(document.title);
    const isSaved = this.#store.write(slotOf(name), { ...bookmark, time: Date.now() });
    if (isSaved) field.value = "";
    this.#refresh();
    say(byId("menu-status"), isSaved ? "web_saved" : "web_no_storage", { name });
  }

  /** @param {File} file */
  async #loadFile(file) {
    try {
      const save = new Uint8Array(await file.slice(0, LARGEST_SAVE).arrayBuffer());
      await this.#load(file.name, { save, log: [], time: file.lastModified });
    } catch (error) {
      say(byId("menu-status"), "web_cannot_load", { name: file.name, reason: String(error) });
    }
  }

  /**
   * @param {string} name
   * @param {Bookmark} bookmark
   */
  async #load(name, bookmark) {
    const reason = await this.#game.load(bookmark);
    if (reason) {
      say(byId("menu-status"), "web_cannot_load", { name, reason });
    } else {
      this.#dialog.close();
      notify("web_loaded", { name });
    }
  }
}

/** @param {number} time */
function formatTime(time) {
  try {
    const format = /** @type {const} */ ({ dateStyle: "medium", timeStyle: "short" });
    return new Date(time).toLocaleString(document.documentElement.lang, format);
  } catch {
    return new Date(time).toLocaleString();
  }
}

/** @param {Bookmark} bookmark */
function download({ save }, name = document.body.dataset.name) {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([save], { type: "application/octet-stream" }));
  link.download = `${name}.save`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
