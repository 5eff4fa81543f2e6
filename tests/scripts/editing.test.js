// @ts-check
// Edits that must carry valves and groups along, and finding things by name.
import assert from "node:assert/strict";
import { test } from "node:test";
import { isolation } from "../../assets/js/core/connection.js";
import { removeGroup, splitLink, toggleValve, withVariable } from "../../assets/js/core/edits.js";
import { patched, patchOf } from "../../assets/js/core/patches.js";
import { bare, sameApartFrom, sameVariety, unpicked } from "../../assets/js/core/study.js";
import { freeVariables, valueOf } from "../../assets/js/core/variables.js";
import { withCells } from "../../assets/js/network/cells.js";
import { columnsOf } from "../../assets/js/network/columns.js";
import { filtered } from "../../assets/js/network/filter.js";
import { matchesOf } from "../../assets/js/views/picker.js";
import { studyOf, vectors } from "./support.js";

const district = studyOf({ axes: ["group:trench", "node:b"] }, { network: vectors.district, connect: "demand" });

test("a group is a variable, whose value is no part of the variety", () => {
  const changed = withVariable(district, "group:flood", { r: 0.5, q: 0.5 });
  assert.equal(valueOf(changed, "group:flood").q, 0.5);
  assert.ok(freeVariables(changed).includes("group:flood") && sameVariety(district, changed));
  assert.ok(sameApartFrom(district, changed, ["group:flood"]) && !sameApartFrom(district, changed, []));
});

test("demands, valves and members are part of the variety, and survive a patch and the way to the server", () => {
  const edits = [withCells(district, "nodes", [1], 4, [["3"]]), toggleValve(district, "sa", "a")];
  for (const edited of [...edits, removeGroup(district, "flood")]) {
    assert.ok(!sameVariety(district, edited) && sameVariety(edited, bare(edited)));
    assert.ok(sameVariety(edited, patched(district, JSON.parse(JSON.stringify(patchOf(district, edited))))));
  }
});

test("demand needs a source and some demand", () => {
  assert.equal(unpicked(district), null);
  assert.match(unpicked(withCells(district, "nodes", [0], 3, [["no"]])), /needs a source/);
  assert.match(unpicked(withCells(district, "nodes", [0, 1, 2, 3], 4, [["0"], [""], [""], [""]])), /total demand/);
});

test("valves, groups and axes follow a new name", () => {
  let study = withCells(district, "links", [0, 2], 0, [["bs"], ["sa"]]);
  study = withCells(withCells(study, "nodes", [2], 0, [["mill"]]), "groups", [0], 0, [["ditch"]]);
  assert.deepEqual(study.view.axes, ["group:ditch", "node:mill"]);
  assert.deepEqual(study.network.groups[0].links, ["bs", "sa"]);
  assert.deepEqual(isolation(study, ["sa"]).valves, [
    { link: "sa", node: "mill" },
    { link: "sa", node: "s" },
  ]);
});

test("both halves of a split link stay in its segment and its groups", () => {
  const nodes = district.network.nodes.map((node) => ({ ...node, position: [0, 0] }));
  const study = splitLink({ ...district, network: { ...district.network, nodes } }, "bs", [0, 0], 0);
  assert.deepEqual(study.network.groups[0].links, ["sa", "bs", "d6"]);
  assert.deepEqual(isolation(study, ["d6"]).valves, [
    { link: "bs", node: "b" },
    { link: "d6", node: "s" },
  ]);
});

test("the filter takes words and conditions", () => {
  const columns = columnsOf(vectors.network, "links");
  const ids = (/** @type {string} */ text) => filtered(vectors.network.links, columns, text)?.map(({ id }) => id);
  assert.equal(ids(" "), undefined);
  assert.deepEqual(ids("length="), ["pump"]);
  assert.deepEqual(ids("Length <= 100"), ["q", "s"]);
  assert.deepEqual(ids("length= lake"), ["pump"]);
  assert.deepEqual(ids("id=p"), ["p"]);
  assert.deepEqual(ids("link:p from=lake"), ["p"]);
  assert.deepEqual(ids("r>0.99"), ["q"]);
  assert.throws(() => ids("from>1"), /no numbers/);
});

test("a name finds its id first, then labels, then the links that end there", () => {
  const names = (/** @type {string} */ text) => matchesOf(vectors.network, ["links", "nodes"], text).map((m) => m.name);
  assert.deepEqual(names("lake"), ["node:a", "p", "pump"]);
  assert.deepEqual(names("a").slice(0, 2), ["node:a", "node:d"]);
  assert.deepEqual(names("P"), ["p", "pump"]);
});
