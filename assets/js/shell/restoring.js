// @ts-check
// What the page opens on: the tab's work before a reload, or the server's study, with an offer of unsaved work.
import { settings } from "../core/settings.js";
import { keep, leftUnsaved, recall, release } from "./memory.js";
import { openLinkInAddress, show } from "./opening.js";
import { ask, attempt, clearNotice, complain, notify, onChange, state, undo, update } from "./session.js";

/** @param {import("./memory.js").Work} work */
const resume = ({ study, done, undone, page }) => update({ study, done, undone, page, opened: state.opened + 1 });

/** Gives a function that settles once the work as it now is has been written. */
function keepEveryChange() {
  let [kept, writing] = [[], Promise.resolve()];
  const keepCurrent = () => {
    const now = [state.study, state.done, state.page];
    if (state.dragging || state.lesson || now.every((value, i) => value === kept[i])) return;
    kept = now;
    writing = keep(state).catch(() =>
      complain(new Error("This browser will not keep the study across a reload. Save it.")),
    );
  };
  onChange(keepCurrent);
  keepCurrent();
  return () => writing;
}

export const openAtStart = attempt(async () => {
  const earlier = await recall();
  const left = earlier ? null : await leftUnsaved();
  if (earlier) resume(earlier);
  const notes = earlier?.start === settings.start ? [] : show(await ask("start"));
  if (earlier && earlier.start !== settings.start)
    notify([`The server now opens ${state.study.network.name}.`], [[`Back to ${earlier.study.network.name}`, undo]]);
  const written = keepEveryChange();
  const takeOver = async (key) => (await written(), release(key).catch(() => {}));
  if (earlier?.start === settings.start) await takeOver(earlier.key);
  if (left) {
    const when = new Date(left.time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    notify(
      [`Your work on ${left.study.network.name} of ${when} was not saved.`, ...notes],
      [
        ["Restore it", () => (resume(left), takeOver(left.key))],
        ["Discard it", () => (clearNotice(), release(left.key))],
      ],
    );
  }
  addEventListener("hashchange", attempt(openLinkInAddress));
  await openLinkInAddress();
});
