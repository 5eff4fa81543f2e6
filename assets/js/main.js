// Starts the page: builds the controls and opens a study.
import { settings } from "./core/settings.js";
import { state } from "./core/store.js";
import { explorePage } from "./explore/page.js";
import { toggleLesson, turnStep, watchLesson } from "./lesson/lesson.js";
import { networkPage } from "./network/page.js";
import { optimisePage } from "./optimise/page.js";
import { sensitivityPage } from "./sensitivity/page.js";
import { basisLine } from "./shell/basis.js";
import { header } from "./shell/header.js";
import { underWay } from "./shell/notices.js";
import { openAtStart } from "./shell/restoring.js";
import { run } from "./shell/running.js";
import { structurePage } from "./structure/page.js";

export async function start(given) {
  Object.assign(settings, given);
  const drawHeader = header({ toggle: toggleLesson, turn: turnStep });
  const pages = {
    explore: explorePage(),
    network: networkPage(),
    structure: structurePage(),
    sensitivity: sensitivityPage(),
    optimise: optimisePage(),
  };
  const drawBasis = basisLine();
  run(() => (drawHeader(), drawBasis(), pages[state.page]()));
  await underWay(async () => {
    await openAtStart();
    await watchLesson();
  });
}
