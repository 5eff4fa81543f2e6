// @ts-check
// All that one set of views shares: its state, its results, its notices and its way to the server.
import { createNotices } from "./notices.js";
import { createResults } from "./results.js";
import { createStore } from "./store.js";

/** @typedef {ReturnType<typeof createSession>} Session */

/** @param {import("./server.js").Transport} transport */
export function createSession(transport) {
  const store = createStore();
  /** @type {Record<string, import("./notices.js").Action>} What the host can do about a premise of R, by its name. */
  const offers = {};
  return { ...store, ...transport, ...createNotices(store), ...createResults(store, transport, offers), offers };
}
