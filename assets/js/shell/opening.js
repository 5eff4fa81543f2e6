// Getting a study onto the page: built-ins, files, links, and what the tab held before a reload.
import { prompt } from "../core/dom.js";
import { keep, recall } from "../core/memory.js";
import { ask, packed } from "../core/server.js";
import { settings } from "../core/settings.js";
import { commit, onChange, state, undo, update } from "../core/store.js";
import { askForColumns } from "./columns.js";
import { attempt, complain, notify } from "./notices.js";

const LINK_MARK = "#study=";

/** Have the server change the current study. */
export async function change(label, route, body) {
  const { network } = state.study;
  const reply = await ask(route, { study: state.study, ...body });
  if (state.study.network !== network) throw new Error("The network was edited meanwhile. Try once more.");
  commit(label, reply.study);
  summarise(reply.notes);
}

function summarise(notes, reread = {}) {
  const offers = {
    "drop-closed": ["Drop closed links", () => change("Dropped the closed links", "change", { text: "drop-closed" })],
    "largest-part": [
      "Keep the largest part",
      () => change("Kept the largest part", "change", { text: "largest-part" }),
    ],
    r: ["Give reliabilities", () => update({ page: "network" })],
    sheet: reread.named && ["Another sheet", () => reread.named("sheet", "Name of the sheet")],
    encoding: reread.named && ["Another encoding", () => reread.named("encoding", "Encoding, such as cp1251 or gbk")],
    "merge-reversed": reread.merged && ["Merge reversed links", reread.merged],
  };
  const actions = [...notes.map((note) => offers[note.offer]), reread.columns && ["Assign columns", reread.columns]];
  notify(
    notes.map((note) => note.text),
    actions.filter(Boolean),
  );
}

export function show(reply, reread) {
  commit(`Opened ${reply.study.network.name}`, reply.study, true);
  summarise(reply.notes, reread);
}

export const openBuiltin = async (name) => show(await ask("builtin", { text: name }));

/** Run `read` on a file; if it fails on a table, offer to name the columns. */
export async function readTable(file, read) {
  const upload = await packed(file);
  try {
    await read(upload);
  } catch (error) {
    if (!error.rows?.length) throw error;
    const assign = () => askForColumns(error.rows, error.message, (said) => read({ ...upload, ...said }));
    complain(error, [["Assign columns", assign]]);
  }
}

async function openUpload(upload) {
  const reply = await ask("file", { file: upload });
  const again = (said) => openUpload({ ...upload, ...said });
  show(reply, {
    named: (key, label) => prompt(label, (text) => attempt(again)({ [key]: text })),
    merged: () => again({ merge_reversed: true }),
    columns: reply.rows.length ? () => askForColumns(reply.rows, "", again) : null,
  });
}

export async function openFile(file) {
  notify([`Reading ${file.name}…`]);
  await readTable(file, openUpload);
}

async function openLinkInAddress() {
  const text = location.hash;
  if (!text.startsWith(LINK_MARK)) return;
  // Left in the address, the link would replace later edits at the next reload.
  history.replaceState(null, "", location.pathname + location.search);
  show(await ask("link", { text }));
}

export const openAtStart = attempt(async () => {
  const earlier = await recall();
  if (earlier) update({ study: earlier.study, page: earlier.page });
  if (earlier?.start !== settings.start) {
    show(await ask("start"));
    if (earlier)
      notify([`The server now opens ${state.study.network.name}.`], [[`Back to ${earlier.study.network.name}`, undo]]);
  }
  let kept = {};
  const keepCurrent = () => {
    const { study, page, dragging, lesson } = state;
    if (dragging || lesson || (kept.study === study && kept.page === page)) return;
    kept = { study, page };
    keep(study, page).catch(() =>
      complain(new Error("This browser will not keep the study across a reload. Save it.")),
    );
  };
  onChange(keepCurrent);
  keepCurrent();
  addEventListener("hashchange", attempt(openLinkInAddress));
  await openLinkInAddress();
});
