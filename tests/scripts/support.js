// What the scripts' unit tests share.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { settings } from "../../assets/js/core/settings.js";

export const vectors = JSON.parse(readFileSync(new URL("../vectors.json", import.meta.url), "utf8"));
Object.assign(settings, vectors.settings);

// Browsers have it, and Node from version 21.
Map.groupBy ??= (items, keyOf) =>
  items.reduce((groups, item) => groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]), new Map());

export const near = (found, expected, share = 1e-12) =>
  assert.ok(Math.abs(found - expected) <= share * Math.abs(expected), `${found} is not ${expected}`);

export const studyOf = (view = {}, more = {}) => ({
  network: vectors.network,
  connect: "all",
  view: { axes: null, sliders: [], family: null, remembered: [], camera: {}, ...view },
  ...more,
});
