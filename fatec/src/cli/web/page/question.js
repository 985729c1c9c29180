// What the story waits at: options, a prompt, its end or a fault.

import { byId, make, makeButton, onEnter } from "./dom.js";
import { fillLine } from "./prose.js";
import { phrase, say, setLanguage } from "./words.js";

/** @import { Game } from "./game.js" */
/** @import { Choice, Fault, Place, Prompt, Wait } from "./types.js" */

/**
 * @param {Wait} wait
 * @param {Game} game
 */
export function showQuestion(wait, game) {
  const question = byId("question");
  const element = renderWait(wait, game);
  question.replaceChildren(element);
  question.dataset.wait = wait.type;
  // Taking the focus would scroll a page that embeds this one.
  if (!document.hasFocus() && window !== parent) return;
  if (document.activeElement?.closest("dialog[open], #undo")) return;
  // A keyboard on the screen would cover what is yet to be read.
  const field = matchMedia("(pointer: coarse)").matches ? null : element.querySelector("input");
  (field ?? element).focus({ preventScroll: true });
}

export function clearQuestion() {
  const question = byId("question");
  if (question.contains(document.activeElement)) question.focus({ preventScroll: true });
  question.replaceChildren();
  delete question.dataset.wait;
}

/**
 * A digit takes the option of that number.
 * @param {KeyboardEvent} event
 */
export function chooseByKey(event) {
  const isTyping = event.target instanceof Element && event.target.closest("input, textarea");
  const isPlain = !(event.ctrlKey || event.altKey || event.metaKey || event.repeat);
  if (isTyping || !isPlain || document.querySelector("dialog[open]")) return;
  if (!/^[1-9]$/.test(event.key)) return;
  const option = byId("question").querySelector(`[aria-keyshortcuts="${event.key}"]`);
  if (!(option instanceof HTMLElement)) return;
  event.preventDefault();
  option.click();
}

/**
 * @param {Wait} wait
 * @param {Game} game
 */
function renderWait(wait, game) {
  const element = make("div", wait.type);
  element.tabIndex = -1;
  /** @type {(key: string, act: () => void) => HTMLElement} */
  const button = (key, act) => say(makeButton("", onFirstClick(act)), key);
  const restart = () => button("web_restart", () => game.restart());
  switch (wait.type) {
    case "choice":
      element.role = "group";
      element.ariaLabel = phrase("web_options");
      element.append(renderOptions(wait, game));
      break;
    case "prompt":
      element.append(renderPrompt(wait, game));
      break;
    case "more":
      element.append(button("web_continue", () => game.goOn()));
      break;
    case "end":
      element.append(say(make("p", ""), "end"), restart());
      break;
    case "fault":
      element.role = "alert";
      element.append(say(make("h2", ""), "web_fault"), renderFault(wait), restart());
      break;
  }
  return element;
}

/**
 * The second click of a double click would land on the next question.
 * @param {() => void} act
 * @returns {(event: MouseEvent) => void}
 */
function onFirstClick(act) {
  return (event) => {
    if (event.detail < 2) act();
  };
}

/**
 * @param {Choice} choice
 * @param {Game} game
 */
function renderOptions({ options, disabled = [] }, game) {
  const buttons = options.map((option) => {
    const number = make("span", "number", String(option.number));
    number.ariaHidden = "true";
    const choose = onFirstClick(() => game.choose(option));
    const button = makeButton("option", choose, number, fillLine(make("span", "label"), option));
    if (option.number <= 9) button.setAttribute("aria-keyshortcuts", String(option.number));
    return button;
  });
  for (const option of disabled) {
    const label = fillLine(make("span", "label"), option);
    const button = make("button", "option", make("span", "number"), label);
    button.ariaDisabled = "true";
    buttons.splice(option.place - 1, 0, button);
  }
  const list = make("ul", "options");
  for (const button of buttons) {
    setLanguage(button, game.lang);
    list.append(make("li", "", button));
  }
  return list;
}

/**
 * @param {Prompt} prompt
 * @param {Game} game
 */
function renderPrompt(prompt, game) {
  const label = make("label", "");
  if (prompt.text.trim()) fillLine(label, prompt);
  else say(label, "web_answer");
  label.htmlFor = "answer";

  const field = make("input", "");
  Object.assign(field, { id: "answer", type: "text", autocomplete: "off", dir: "auto" });
  field.setAttribute("aria-describedby", "hint");
  // A phone's pad of digits has no minus, and may have a comma for its point.
  if (prompt.kind === "int" && prompt.min >= 0) field.inputMode = "numeric";

  const hint = make("p", "hint", prompt.hint ?? "");
  Object.assign(hint, { id: "hint", dir: "auto", ariaLive: "assertive" });
  const submit = say(make("button", ""), "web_continue");
  const form = make("div", "", label, make("div", "row", field, submit), hint);
  setLanguage(form, game.lang);

  const answer = async () => {
    const refusal = await game.answer(prompt, field.value);
    if (!refusal) return;
    hint.textContent = refusal;
    hint.classList.add("refused");
    field.ariaInvalid = "true";
    field.focus();
  };
  submit.addEventListener("click", answer);
  onEnter(field, answer);
  return form;
}

/** @param {Fault} fault */
function renderFault(fault) {
  /** @param {Place} place */
  const at = ({ file, line, column }) => `${file}:${line}:${column}`;
  const lines = [
    fault.file === undefined ? fault.message : `${at(fault)}: ${fault.message}`,
    ...fault.visits.map((visit) => `  visited from ${at(visit)}`),
  ];
  const report = make("pre", "", lines.join("\n"));
  setLanguage(report, "en");
  return report;
}
