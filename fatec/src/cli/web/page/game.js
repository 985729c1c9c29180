// One playthrough: it drives the engine, and keeps the page and the automatic save in step with it.

import { byId } from "./dom.js";
import { Engine, drawSeed } from "./engine.js";
import { canShow, scrollToEntry, showLog } from "./log.js";
import { clearNotice, notify, warn } from "./notices.js";
import { clearQuestion, showQuestion } from "./question.js";
import { AUTOMATIC, slotOf } from "./store.js";
import { phrase, speak } from "./words.js";

/** @import { Store } from "./store.js" */
/** @import { Answer, Bookmark, Entry, Label, Prompt, Wait } from "./types.js" */

/**
 * What the page holds of one turn. The engine holds the story's own state.
 * @typedef {object} Turn
 * @property {Entry[]} before The story so far, up to the reader's last answer.
 * @property {Entry[]} entries What has followed that.
 * @property {string | null} lang
 * @property {Bookmark} [bookmark] The last question, from which play can go on.
 */

/** As many as the engine can undo. */
const HISTORY = 100;
/** How many earlier entries stay on the page. */
const LONGEST_LOG = 400;
/** How long the story may run before the reader is told that it is at work. */
const PATIENCE_MS = 500;
/** How long the engine has to reach a pause, before it is taken to be stuck in a computation. */
const HALT_MS = 1000;

export class Game {
  /** @type {string[]} */
  languages = [];
  #code;
  #store;
  #engine;
  /** @type {Turn} */
  #turn = { before: [], entries: [], lang: null };
  /** @type {Turn[]} */
  #history = [];
  /** The reader's acts take effect one at a time. @type {Promise<unknown>} */
  #acts = Promise.resolve();
  /** @type {Promise<void> | undefined} */
  #playing;
  #isHalting = false;
  #isAnswering = false;
  #maySave = true;
  #hasWarned = false;

  /**
   * @param {ArrayBuffer} code
   * @param {Store} store
   */
  constructor(code, store) {
    this.#code = code;
    this.#store = store;
    this.#engine = new Engine(code);
  }

  get lang() {
    return this.#turn.lang;
  }

  get bookmark() {
    return this.#turn.bookmark;
  }

  /**
   * Resumes the automatic save, or else starts the story.
   * @param {readonly string[]} codes Languages, in the reader's order of preference.
   */
  async open(codes) {
    await this.#speak(codes);
    byId("bar").hidden = false;
    const saved = this.#store.read(AUTOMATIC);
    const reason = saved && (await this.#load(saved));
    this.#history = [];
    if (saved && reason) {
      const name = this.#store.freeName(phrase("web_earlier_game"));
      // Without room for a copy, it is kept where it is.
      this.#maySave = this.#store.write(slotOf(name), saved);
      warn("web_kept", { reason });
    } else if (saved) {
      notify("web_resumed");
    }
    this.#playing = this.#play(false);
  }

  /** @param {Label & { number: number }} option */
  choose(option) {
    return this.#respond("choose", String(option.number), { type: "answer", label: option });
  }

  /**
   * @param {Prompt} asked
   * @param {string} text
   */
  answer(asked, text) {
    const label = { text, content: [text] };
    return this.#respond("answer", text, { type: "answer", label, asked });
  }

  goOn() {
    return this.#respond("more", "");
  }

  restart() {
    return this.#interrupt(false, async () => {
      await this.#begin("restart", String(drawSeed()), []);
    });
  }

  /** @param {Bookmark} bookmark */
  load(bookmark) {
    return this.#interrupt(false, () => this.#load(bookmark));
  }

  /** @param {string} code */
  setLanguage(code) {
    return this.#interrupt(true, () => this.#speak([code]));
  }

  undo() {
    return this.#interrupt(true, async () => {
      notify("undone");
      // If the engine had to be replaced, that has taken the turn back.
      const turn = this.#history.pop();
      if (!turn) return;
      const lang = this.lang;
      await this.#engine.ask("undo");
      this.#turn = turn;
      if (lang && lang !== turn.lang) await this.#speak([lang]);
    });
  }

  /**
   * @param {string} request
   * @param {string} argument
   * @param {Answer} [answer]
   * @returns Why the story would not take it.
   */
  async #respond(request, argument, answer) {
    if (this.#isAnswering) return undefined;
    this.#isAnswering = true;
    const refusal = await this.#inOrder(async () => {
      if (this.#playing) return undefined;
      const log = [...this.#log(), ...(answer ? [{ ...answer, lang: this.lang }] : [])];
      const refusal = await this.#begin(request, argument, log.slice(-LONGEST_LOG), this.bookmark);
      if (!refusal) this.#playing = this.#play(false, true);
      return refusal;
    });
    this.#isAnswering = false;
    return refusal;
  }

  /**
   * Makes a change, even while the story runs, and plays on from there.
   * @param {boolean} replayed Whether the reader has met what follows.
   * @param {() => Promise<string | void>} change
   */
  #interrupt(replayed, change) {
    return this.#inOrder(async () => {
      await this.#halt();
      const refusal = await change();
      this.#playing = this.#play(replayed);
      return refusal;
    });
  }

  /** @param {() => Promise<string | void>} act */
  #inOrder(act) {
    const done = this.#acts.then(act).catch((error) => this.#showFailure(error));
    this.#acts = done;
    return done;
  }

  /** An engine that is stuck or has failed is replaced by one at the last question. */
  async #halt() {
    this.#isHalting = true;
    await Promise.race([this.#playing, new Promise((wake) => setTimeout(wake, HALT_MS))]);
    this.#isHalting = false;
    if (!this.#playing && !this.#engine.hasFailed) return;
    const [lang, bookmark] = [this.lang, this.bookmark ?? this.#history.at(-1)?.bookmark];
    clearNotice();
    this.#engine.stop();
    this.#engine = new Engine(this.#code);
    this.#turn = { before: [], entries: [], lang };
    await this.#speak([lang ?? ""]);
    if (bookmark) await this.#load(bookmark);
    this.#history = [];
  }

  /** @param {Bookmark} bookmark */
  #load(bookmark) {
    return this.#begin("load", bookmark.save, bookmark.log.filter(canShow), bookmark);
  }

  /**
   * Makes a request that begins a turn, unless the engine refuses it.
   * @param {string} request
   * @param {string | Uint8Array} argument
   * @param {Entry[]} before
   * @param {Bookmark} [bookmark]
   */
  async #begin(request, argument, before, bookmark) {
    const [reply] = await this.#engine.ask(request, argument);
    if (reply?.type === "refused") return reply.message;
    this.#history = [...this.#history, this.#turn].slice(-HISTORY);
    this.#turn = { before, entries: [], lang: this.lang, bookmark };
    return undefined;
  }

  /**
   * In another language, the engine plays the turn again.
   * @param {readonly string[]} codes
   */
  async #speak(codes) {
    for (const message of await this.#engine.ask("lang", codes.join(" "))) {
      if (message.type === "languages") {
        if (message.lang !== this.lang) this.#turn.entries = [];
        this.#turn.lang = message.lang;
        this.languages = message.languages;
      } else if (message.type === "phrases") {
        speak(this.lang, message.phrases);
      }
    }
  }

  /**
   * Runs the story to its next wait.
   * @param {boolean} replayed Whether the reader has met what it shows.
   * @param {boolean} [isAnswered] Whether it follows on from what is on the page.
   */
  async #play(replayed, isAnswered = false) {
    const [turn, engine] = [this.#turn, this.#engine];
    // Were the page to shrink for a moment, it would jump.
    document.body.style.minHeight = isAnswered ? `${scrollY + innerHeight}px` : "";
    clearQuestion();
    showLog(this.#log(), !isAnswered);
    byId("undo").ariaDisabled = String(this.#history.length === 0);
    let isSlow = false;
    const timer = setTimeout(() => {
      isSlow = engine === this.#engine;
      if (isSlow) notify("web_working", {}, true);
    }, PATIENCE_MS);
    try {
      let wait;
      while (!wait && !this.#isHalting) wait = await this.#advance(replayed);
      if (wait) await this.#waitAt(wait);
      const answer = turn.before.findLast((entry) => entry.type === "answer");
      const isMore = turn.entries.length > 0 && turn.before.at(-1) !== answer;
      scrollToEntry(isMore ? turn.entries[0] : answer, !isAnswered);
    } catch (error) {
      this.#showFailure(error);
    }
    clearTimeout(timer);
    if (isSlow) clearNotice();
    this.#playing = undefined;
  }

  /**
   * @param {boolean} replayed
   * @returns {Promise<Wait | undefined>}
   */
  async #advance(replayed) {
    const messages = await this.#engine.ask("advance");
    let wait, hint;
    for (const message of messages) {
      switch (message.type) {
        case "text":
        case "assertion":
        case "command":
          this.#turn.entries.push({ ...message, lang: this.lang });
          break;
        case "hint":
          hint = message.text;
          break;
        case "prompt":
          wait = { ...message, hint };
          break;
        case "choice":
        case "more":
        case "end":
        case "fault":
          wait = message;
      }
    }
    if (messages.length > 0) showLog(this.#log(), replayed);
    return wait;
  }

  /** @param {Wait} wait */
  async #waitAt(wait) {
    // After the end or a fault, the save stays at the last question, so that it can be played on.
    if (wait.type !== "end" && wait.type !== "fault") {
      const save = await this.#engine.save();
      this.#turn.bookmark = { save, log: this.#log(), time: Date.now() };
    }
    if (this.bookmark) {
      const isSaved = this.#maySave && this.#store.write(AUTOMATIC, this.bookmark);
      if (!isSaved && !this.#hasWarned) warn("web_no_storage");
      this.#hasWarned = !isSaved;
    }
    showQuestion(wait, this);
  }

  /** @param {unknown} error */
  #showFailure(error) {
    const message = error instanceof Error ? error.message : String(error);
    showQuestion({ type: "fault", message, visits: [] }, this);
    byId("undo").ariaDisabled = "false";
    return message;
  }

  #log() {
    return [...this.#turn.before, ...this.#turn.entries];
  }
}
