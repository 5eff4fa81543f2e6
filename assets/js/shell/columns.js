// The dialog in which a user says what each column of a table means.
import { button, dialog, el, options, put } from "../core/dom.js";
import { settings } from "../core/settings.js";
import { underWay } from "./notices.js";

/** `read` gets the columns by role; if it throws, the dialog stays open and shows why. */
export function askForColumns(rows, reason, read) {
  const roles = rows[0].map((_, i) =>
    el("select", { "aria-label": `Meaning of column ${i + 1}` }, options([["", "not used"], ...settings.roles])),
  );
  const headed = el("input", { type: "checkbox", checked: true });
  const message = el("p", { class: "fault", role: "alert" }, reason);
  const table = el(
    "table",
    {},
    el(
      "tr",
      {},
      roles.map((role) => el("th", {}, role)),
    ),
    rows.map((row) =>
      el(
        "tr",
        {},
        row.map((cell) => el("td", {}, cell)),
      ),
    ),
  );

  async function confirm() {
    try {
      const chosen = roles.flatMap((role, i) => (role.value ? [[role.value, String(i + 1)]] : []));
      if (new Set(chosen.map(([role]) => role)).size < chosen.length)
        throw new Error("Give each meaning to one column only.");
      const unused = settings.roles
        .map(([role]) => [role, ""])
        .filter(([role]) => !chosen.some(([own]) => own === role));
      await underWay(() => read({ columns: Object.fromEntries([...unused, ...chosen]), headed: headed.checked }));
      element.close();
    } catch (error) {
      put(message, error.message);
    }
  }
  const element = dialog(
    "What do the columns mean?",
    [message, el("div", { class: "preview" }, table), el("label", {}, headed, " The first row holds headings")],
    button("Read the table", confirm, { class: "primary" }),
  );
}
