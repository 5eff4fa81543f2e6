// Sessions, variables and patches, with no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addLink, removeLink, splitLink, withVariable } from "../../assets/js/core/edits.js";
import { ofR } from "../../assets/js/core/numbers.js";
import { patched, patchOf, weightOf } from "../../assets/js/core/patches.js";
import { createSession } from "../../assets/js/core/session.js";
import { chanceOf } from "../../assets/js/core/units.js";
import { freeVariables } from "../../assets/js/core/variables.js";
import { near, studyOf } from "./support.js";

const plain = (value) => JSON.parse(JSON.stringify(value));
const settled = () => new Promise((resolve) => setTimeout(resolve));

/** A server for which R is the product of all variables. */
function inSeries() {
  const asked = [];
  async function compute(_, { variables }) {
    asked.push(variables);
    const r = Array.from({ length: 2 ** variables.length }, (_, i, last = 2 ** variables.length - 1) => +(i === last));
    return { axes: ["p", "q"], links: variables, method: "exact", fields: [r, r.map((value) => 1 - value)] };
  }
  return { asked, session: createSession({ ask: compute, compute }) };
}

test("two sessions share nothing, and a drag of a link or a node makes no request", async () => {
  const [one, other] = [inSeries(), inSeries()];
  for (const { session } of [one, other]) session.commit("Opened", studyOf({ sliders: ["node:b"] }), true);
  await settled();
  const { state, drag, commit, resultOf, undo } = one.session;
  drag(withVariable(state.study, "node:b", ofR(0.5)));
  commit("Set p", withVariable(state.study, "p", ofR(0.2)));
  await settled();
  near(resultOf(state.study).r, 0.5 * 0.2 * 0.9999 * 0.99 ** 2);
  assert.deepEqual(one.asked, [["p", "q", "pump", "s", "node:b"]]);
  undo();
  near(resultOf(state.study).r, other.session.resultOf(other.session.state.study).r);
  assert.equal(other.session.state.undone.length, 0);
});

test("a node that has no slider is a reason to ask again", async () => {
  const { session, asked } = inSeries();
  session.commit("Opened", studyOf(), true);
  await settled();
  session.commit("Set a", withVariable(session.state.study, "node:a", ofR(0.5)));
  assert.equal(session.resultOf(session.state.study), null);
  assert.equal(asked.length, 2);
});

test("a node keeps its slider when it is dragged to 1", () => {
  const weak = withVariable(studyOf(), "node:c", ofR(0.5));
  assert.ok(freeVariables(withVariable(weak, "node:c", ofR(1))).includes("node:c"));
});

test("a notice ends with the next edit, but not with a change of view", () => {
  const { session } = inSeries();
  session.commit("Opened", studyOf(), true);
  session.notify(["Read."]);
  session.setView({ sliders: [] });
  assert.equal(session.state.notice.text, "Read.");
  session.commit("Removed s", removeLink(session.state.study, "s"));
  assert.equal(session.state.notice, null);
});

test("new links take the rate and the scale of the others", () => {
  const nodes = [0, 1, 3, 7].map((x, i) => ({ id: `v${i}`, position: [x, 0] }));
  const rated = { rate_per_km: 1, mttr: 8760 };
  const links = [1, 2, 4].map((km, i) => ({
    id: `k${i}`,
    from: `v${i}`,
    to: `v${i + 1}`,
    length: 1000 * km,
    ...rated,
  }));
  const study = studyOf({}, { network: { nodes, links } });
  near(chanceOf(addLink(study, "v0", "v3").network.links.at(-1)).q, 7 / 8);
  near(chanceOf(splitLink(study, "k1", [2, 0], 0).network.links.at(-1)).q, 1 / 2);
});

test("a patch holds only what changed, and survives JSON", () => {
  const study = studyOf({ axes: ["p", "q"] });
  for (const other of [removeLink(study, "q"), withVariable(study, "pump", ofR(0.5)), { ...study, view: undefined }]) {
    for (const [from, to] of [
      [study, other],
      [other, study],
    ]) {
      assert.deepEqual(plain(patched(plain(from), plain(patchOf(from, to)))), plain(to));
      assert.ok(weightOf(patchOf(from, to)) <= 1);
    }
  }
});
