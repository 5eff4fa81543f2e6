// @ts-check
// Keeps a tab's work, which is its study and its history, across reloads and for a later visit.
// It goes to IndexedDB, which outlives the tab, and while it is small also to sessionStorage, which is written at once.
import { patched, patchOf, weightOf } from "../core/patches.js";
import { settings } from "../core/settings.js";
import { earlierResultOf, rememberResult } from "./session.js";

/** @typedef {{ study: any, done: any[], undone: any[], page: string }} Work */

const TAB = "ringslice";
const LARGE_LINKS = 2000;
const KEPT_RECORDS = 20;
const HISTORY_PARTS = 150_000; // more links and nodes than this in the history would slow every edit
// Every load writes under a key of its own, so that a duplicated tab does not overwrite its original.
const key = `${Date.now()}-${Math.random()}`;
let database = null;
let stored = {};
let latest = null;

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

/** @param {IDBTransactionMode} mode */
async function records(mode) {
  if (!database) {
    const request = indexedDB.open("ringslice", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("networks").createIndex("time", "time");
    database = finished(request);
  }
  return (await database).transaction("networks", mode).objectStore("networks");
}

/**
 * The edits from the nearest to the farthest, each side as a patch on the study before it.
 * @param {object} study
 * @param {any[]} edits
 * @param {string[]} sides
 */
function packedEdits(study, edits, sides) {
  const packed = [];
  let weight = 0;
  for (const edit of edits.toReversed()) {
    const entry = { ...edit };
    for (const side of sides) {
      entry[side] = { patch: patchOf(study, edit[side]), result: earlierResultOf(edit[side]) };
      weight += weightOf(entry[side].patch);
      study = edit[side];
    }
    if (weight > HISTORY_PARTS) break;
    packed.push(entry);
  }
  return packed;
}

/**
 * @param {object} study
 * @param {any[]} packed
 * @param {string[]} sides
 */
function unpackedEdits(study, packed, sides) {
  const edits = packed.map((entry) => {
    const edit = { ...entry };
    for (const side of sides) {
      study = edit[side] = patched(study, entry[side].patch);
      if (entry[side].result) rememberResult(study, entry[side].result);
    }
    return edit;
  });
  return edits.toReversed();
}

const unpacked = ({ study, done, undone, page }) => ({
  study,
  page,
  done: unpackedEdits(study, done, ["after", "before"]),
  undone: unpackedEdits(study, undone, ["before", "after"]),
});

/** Unsaved work is the last to make room. */
async function store(record) {
  const all = await records("readwrite");
  all.put(record, key);
  const [saved, every] = await Promise.all(
    [IDBKeyRange.upperBound(Date.now()), null].map((range) => finished(all.index("time").getAllKeys(range))),
  );
  for (const old of [saved, every.slice(saved.length)].flatMap((keys) => keys.slice(0, -KEPT_RECORDS))) all.delete(old);
  await finished(all.transaction);
}

// Unsaved work is filed far in the future, so that the index finds it without reading any record.
const UNSAVED = 1e15;

/**
 * The work has passed to this tab, or is not wanted: it is not offered again.
 * @param {string} other
 */
export async function release(other) {
  const all = await records("readwrite");
  const record = await finished(all.get(other));
  if (record?.time > UNSAVED) all.put({ ...record, time: record.time - UNSAVED }, other);
  await finished(all.transaction);
}

/**
 * What this tab held before the reload, with the `start` of the server that it was on.
 * @returns {Promise<(Work & { start: string, key: string }) | null>}
 */
export async function recall() {
  try {
    const tab = JSON.parse(sessionStorage.getItem(TAB));
    if (!tab) return null;
    const record = tab.record ?? (tab.key && (await finished((await records("readonly")).get(tab.key))));
    // A page of an earlier release kept only its study.
    if (tab.study)
      return { ...tab, study: { ...tab.study, network: (record ?? tab.study).network }, done: [], undone: [] };
    return { ...unpacked(record), ...tab, study: patched(record.study, tab.looked) };
  } catch {
    return null;
  }
}

/**
 * The latest work that another tab left unsaved.
 * @returns {Promise<(Work & { time: number, key: string }) | null>}
 */
export async function leftUnsaved() {
  try {
    const index = (await records("readonly")).index("time");
    const found = await finished(index.openCursor(IDBKeyRange.lowerBound(UNSAVED), "prev"));
    return found && { ...unpacked(found.value), time: found.key - UNSAVED, key: found.primaryKey };
  } catch {
    return null;
  }
}

/**
 * Rejects if the browser will not store the work.
 * @param {Work} work
 */
export async function keep({ study, done, undone, page }) {
  const turn = (latest = {});
  if (stored.done !== done || stored.record.study.network !== study.network) {
    const last = done.at(-1);
    const record = {
      study,
      page,
      done: packedEdits(study, done, ["after", "before"]),
      undone: packedEdits(study, undone, ["before", "after"]),
      time: Date.now() + (last && !last.opening && !last.saved ? UNSAVED : 0),
    };
    stored = { done, record, writing: store(record) };
  }
  const { record, writing } = stored;
  const tab = { key, page, start: settings.start, looked: patchOf(record.study, study) };
  try {
    if (study.network.links.length < LARGE_LINKS) {
      sessionStorage.setItem(TAB, JSON.stringify({ ...tab, record }));
      return await writing.catch(() => {});
    }
  } catch {
    // Few links can still have many bends, long names or a long history.
  }
  await writing;
  if (latest === turn) sessionStorage.setItem(TAB, JSON.stringify(tab));
}
