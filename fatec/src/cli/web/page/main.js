// Starts the page.

import { byId, make } from "./dom.js";
import { unpackModule } from "./engine.js";
import { Game } from "./game.js";
import { Menu, applySettings } from "./menu.js";
import { dismissWarnings } from "./notices.js";
import { chooseByKey } from "./question.js";
import { Store } from "./store.js";

async function main() {
  // A file's name alone does not tell one story from another: many are called `main`.
  const { id, name } = document.body.dataset;
  const store = new Store(id || `${name} at ${location.pathname.replace(/index\.html$/, "")}`);
  applySettings(store.settings);
  history.scrollRestoration = "manual";

  const game = new Game(unpackModule(), store);
  await game.open([store.settings.lang ?? "", ...navigator.languages]);
  new Menu(game, store);
  byId("undo").addEventListener("click", () => {
    if (byId("undo").ariaDisabled !== "true") game.undo();
  });
  byId("dismiss").addEventListener("click", dismissWarnings);
  addEventListener("keydown", chooseByKey);
}

// The translations are in the module, so this can only be said in English.
main().catch((error) => {
  const heading = make("h2", "", "This story could not be started in this browser.");
  byId("question").replaceChildren(make("div", "fault", heading, make("pre", "", String(error))));
});
