// @ts-check
// The dashboard is one host of the linked views, and its other pages work on the same session.
import { byId } from "../core/dom.js";

const holder = /** @type {HTMLElement & { explorer: import("../explore/mount.js").Explorer }} */ (byId("explorer"));

export const { explorer } = holder;
export const { session } = explorer;
export const { state, update, onChange, commit, drag, look, setView, undo, redo } = session;
export const { settledStudy, unlessEdited, markSaved, ask, compute } = session;
export const { notify, clearNotice, complain, underWay, attempt } = session;
export const { bodyOf, familyOf, resultOf, earlierResultOf, rememberResult } = session;

// A page with one set of views can give its parts ids, by which its own style sheets rearrange them.
for (const part of holder.querySelectorAll("[data-part]")) part.id = part.getAttribute("data-part");

const mirror = () => (document.body.dataset.state = holder.dataset.state);
onChange(mirror);
explorer.onDrawn(mirror);
