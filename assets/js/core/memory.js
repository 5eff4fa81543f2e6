// Keeps each tab's study across reloads. A study goes to sessionStorage, which is written at once and belongs to
// the tab. A city's network outgrows that, so it goes to IndexedDB and the tab keeps its key.
import { settings } from "./settings.js";

const TAB = "ringslice";
const LARGE_LINKS = 2000;
const KEPT_NETWORKS = 20;
// Every load writes under a key of its own, so that a duplicated tab does not overwrite its original.
const key = `${Date.now()}-${Math.random()}`;
let database = null;
let stored = { network: null };
let latest = null;

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

async function networks(mode) {
  if (!database) {
    const request = indexedDB.open("ringslice", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("networks").createIndex("time", "time");
    database = finished(request);
  }
  return (await database).transaction("networks", mode).objectStore("networks");
}

async function storeLarge(network) {
  const store = await networks("readwrite");
  store.put({ network, time: Date.now() }, key);
  const keys = await finished(store.index("time").getAllKeys());
  for (const old of keys.slice(0, -KEPT_NETWORKS)) store.delete(old);
  await finished(store.transaction);
}

/** What this tab held before the reload: { study, page, start }, or null. */
export async function recall() {
  try {
    const tab = JSON.parse(sessionStorage.getItem(TAB));
    if (tab?.key) tab.study.network = (await finished((await networks("readonly")).get(tab.key))).network;
    return tab;
  } catch {
    return null;
  }
}

/** Rejects if the browser will not store the study. */
export async function keep(study, page) {
  const write = (record) => sessionStorage.setItem(TAB, JSON.stringify({ ...record, page, start: settings.start }));
  const { network } = study;
  latest = study;
  if (network.links.length < LARGE_LINKS) {
    try {
      return write({ study });
    } catch {
      // Few links can still have many bends or long names.
    }
  }
  if (stored.network !== network) stored = { network, writing: storeLarge(network) };
  await stored.writing;
  if (latest === study) write({ study: { ...study, network: null }, key });
}
