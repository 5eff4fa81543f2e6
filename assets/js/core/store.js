// The page's state, and the history of edits.

const MOST_EDITS = 100;
const listeners = [];

export const state = {
  study: null,
  page: "explore",
  topics: {}, // the chosen one of each page that has them
  solo: null, // the one view that Explore shows, if not all
  presenting: false,
  lesson: null, // its present step
  sweep: null, // see explore/sweep.js
  tool: "move", // of the drawing on the Network page
  dragging: false,
  opened: 0, // counts the studies opened, so that views know when to start afresh
  done: [], // { label, before, after, opening, saved }
  undone: [],
  work: null, // { stage, done } while the server computes
  replies: 0, // counts its answers, so that views know when there is more to draw
  actions: 0, // what the user asked for and is still under way
  trouble: null, // why there is no result
};
let settled = null;

/** The study as it was before the drag that may be under way. */
export const settledStudy = () => settled;

export const onChange = (listener) => listeners.push(listener);

export function update(changes) {
  Object.assign(state, changes);
  if (!state.dragging) settled = state.study;
  for (const listener of listeners) listener();
}

/** A step of a drag: drawn at once, but neither sent, saved nor recorded. */
export const drag = (study) => update({ study, dragging: true });

/** A change of view, which undo passes over. */
export const look = (study) => update({ study });

/** An edit, or the end of a drag. */
export function commit(label, study, opening = false) {
  const edits = settled ? [...state.done, { label, before: settled, after: study, opening }] : [];
  update({ study, dragging: false, done: edits.slice(-MOST_EDITS), undone: [], opened: state.opened + opening });
}

/** The answer to a request about the study, unless the study has been edited by the time that it comes. */
export async function unlessEdited(request) {
  const essence = ({ network, connect, allocation, view }) => [network, connect, allocation, view.before];
  const asked = essence(state.study);
  const answer = await request;
  if (essence(state.study).some((part, i) => part !== asked[i]))
    throw new Error("The study was edited meanwhile. Try once more.");
  return answer;
}

/** The study as it was after this edit is in a file. */
export function markSaved(edit) {
  if (edit && !edit.opening)
    update({ done: state.done.map((each) => (each === edit ? { ...each, saved: true } : each)) });
}

function travel(from, to, side) {
  const edit = state[from].at(-1);
  if (!edit || state.dragging) return;
  const other = side === "before" ? "after" : "before";
  const { camera } = (edit.opening ? edit[side] : state.study).view;
  update({
    study: { ...edit[side], view: { ...edit[side].view, camera } },
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], { ...edit, [other]: state.study }],
    opened: state.opened + edit.opening,
  });
}

export const undo = () => travel("done", "undone", "before");
export const redo = () => travel("undone", "done", "after");
