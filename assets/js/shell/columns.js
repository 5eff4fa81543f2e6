// @ts-check
// The dialog that shows how a file was read, and in which a user says how it should be.
import { button, dialog, el, options, put } from "../core/dom.js";
import { reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { underWay } from "./session.js";

/**
 * @typedef {object} Reading How the server understood the first rows (dashboard/service/uploads.py).
 * @property {boolean} headed
 * @property {boolean} graph
 * @property {string[]} sheets
 * @property {[number, string, string][]} roles
 * @property {{ id: string, r: number, q: number, assumed: boolean }[]} links
 */
/** @typedef {{ rows: string[][], reading: Reading, message?: string }} Outcome */

const ENCODINGS = [
  ["utf-8", "UTF-8"],
  ["utf-16", "UTF-16"],
  ["cp1252", "Western (cp1252)"],
  ["cp1250", "Central European (cp1250)"],
  ["cp1251", "Cyrillic (cp1251)"],
  ["cp866", "Cyrillic, DOS (cp866)"],
  ["cp1253", "Greek (cp1253)"],
  ["cp1254", "Turkish (cp1254)"],
  ["cp1255", "Hebrew (cp1255)"],
  ["cp1256", "Arabic (cp1256)"],
  ["cp1257", "Baltic (cp1257)"],
  ["cp874", "Thai (cp874)"],
  ["cp1258", "Vietnamese (cp1258)"],
  ["gb18030", "Chinese, simplified (GBK)"],
  ["big5", "Chinese, traditional (Big5)"],
  ["cp932", "Japanese (Shift JIS)"],
  ["cp949", "Korean (cp949)"],
  ["mac_roman", "Mac Roman"],
];
const MARKS = [
  [".", "point"],
  [",", "comma"],
];
const TOLERANCES = [0, 0.01, 1, 2, 5, 10, 50].map((metres) => [metres, `${metres} m`]);

/**
 * The role and the unit of one column.
 * @param {number} place
 * @param {Reading} reading
 * @param {string} stated what the user has said of this column before
 * @param {() => void} onchange
 */
function columnControls(place, { roles, graph }, stated, onchange) {
  const offered = settings.roles.filter(([role]) => !graph || !["from", "to"].includes(role));
  const [, found] = roles.find(([own]) => own === place) ?? [];
  const known = offered.some(([role]) => role === found);
  const none = ["", /^(from_|to_|geometry)/.test(found) ? "position" : "not used"];
  const role = el("select", { "aria-label": `Meaning of column ${place + 1}` }, options([none, ...offered]));
  const unit = el("select", { "aria-label": `Unit of column ${place + 1}`, onchange });
  const offerUnits = () => {
    const units = offered.find(([own]) => own === role.value)?.[2] ?? [];
    put(unit, options([["", "as headed"], ...units.map((text) => [text, text])]));
    unit.hidden = !units.length;
    role.classList.toggle("unused", !role.value);
  };
  role.addEventListener("change", () => (offerUnits(), onchange()));
  role.value = known ? found : "";
  offerUnits();
  unit.value = /\[(.*)\]/.exec(stated)?.[1] ?? "";
  return {
    cell: el("th", {}, role, unit),
    said: () => (role.value ? [[role.value, `${place + 1}${unit.value && ` [${unit.value}]`}`]] : []),
    /** @param {Reading} reading */
    show(reading) {
      const text = reading.roles.find(([own]) => own === place)?.[2];
      unit.options[0].textContent = (!unit.value && text) || "as headed";
    },
  };
}

/**
 * `trial` reads the file and changes nothing; `read` opens it. Both get what the user said, and throw if it fails.
 * @param {Record<string, any>} upload
 * @param {Outcome} first
 * @param {(upload: object) => Promise<Outcome>} trial
 * @param {(upload: object) => Promise<unknown>} read
 * @param {boolean} joined whether the file's lines were joined at their ends
 */
export function askHowToRead(upload, first, trial, read, joined = false) {
  const message = el("p", { class: "fault", role: "alert" });
  const holder = el("div", { class: "preview", tabindex: 0, role: "group", "aria-label": "The first rows" });
  const headed = el("input", { type: "checkbox", onchange: () => tryOut({ headed: headed.checked }) });
  const headedLabel = el("label", {}, headed, " The first row holds headings");
  let said = { ...upload };
  let [controls, results] = [[], []];

  function assigned() {
    const chosen = controls.flatMap((column) => column.said());
    if (new Set(chosen.map(([role]) => role)).size < chosen.length)
      throw new Error("Give each meaning to one column only.");
    const columns = Object.fromEntries([...settings.roles.map(([role]) => [role, ""]), ...chosen]);
    return { columns, headed: headed.checked };
  }

  /** @param {Outcome} outcome */
  function layOut({ rows, reading }) {
    const stated = (place) => Object.values(said.columns ?? {}).find((name) => parseInt(name) === place + 1) ?? "";
    controls = (rows[0] ?? []).map((_, i) => columnControls(i, reading, stated(i), () => tryOut(null)));
    const isHeading = (i) => reading.headed && i === 0;
    results = rows.map((_, i) => el(isHeading(i) ? "th" : "td", { class: "gave" }, isHeading(i) && "gave r"));
    const line = (row, i) =>
      el(
        "tr",
        {},
        row.map((cell) => el(isHeading(i) ? "th" : "td", { title: cell }, cell)),
        results[i],
      );
    const top = el(
      "tr",
      { class: "roles" },
      controls.map(({ cell }) => cell),
      el("td", { class: "gave" }),
    );
    put(holder, el("table", {}, top, rows.map(line)));
    results = results.slice(Number(reading.headed));
    headed.checked = reading.headed;
    holder.hidden = !rows.length;
    headedLabel.hidden = reading.graph || !rows.length;
  }

  /** @param {Outcome} outcome */
  function show({ reading, message: fault }) {
    put(message, fault);
    for (const column of controls) column.show(reading);
    results.forEach((cell, i) => {
      const link = reading.links[i];
      put(cell, link && reliability(link) + (link.assumed ? ", assumed" : ""));
      cell.classList.toggle("assumed", Boolean(link?.assumed));
    });
  }

  /** Other `changes` give other cells; with none, it is the roles that have changed. */
  const tryOut = (changes) =>
    underWay(async () => {
      try {
        const afresh = changes && "sheet" in changes ? { columns: {}, headed: null } : {};
        const own = (said = { ...said, ...(changes ?? assigned()), ...afresh });
        const outcome = await trial(own).catch((error) => (error.reading ? error : Promise.reject(error)));
        if (own !== said) return;
        if (changes) layOut(outcome);
        show(outcome);
      } catch (error) {
        put(message, error.message);
      }
    });

  function choice(label, key, choices, parse = /** @type {(text: string) => unknown} */ (String)) {
    const select = el("select", { "aria-label": label }, options(choices));
    select.value = said[key] ?? choices[0][0];
    select.addEventListener("change", () => tryOut({ [key]: select.value ? parse(select.value) : null }));
    return el("label", { class: "labelled" }, el("span", {}, label), select);
  }

  async function confirm() {
    try {
      if (controls.length) assigned();
      await underWay(() => read(said));
      element.close();
    } catch (error) {
      put(message, error.message);
    }
  }

  const { sheets, graph } = first.reading;
  const found = ["", "as found"];
  const choices = [
    sheets.length > 1 &&
      choice(
        "Sheet",
        "sheet",
        sheets.map((name) => [name, name]),
      ),
    !sheets.length && choice("Encoding", "encoding", [found, ...ENCODINGS]),
    first.rows.length > 0 && !graph && choice("Decimal mark", "decimal", [found, ...MARKS]),
    joined && choice("Join ends within", "tolerance", [["", "0.1 m"], ...TOLERANCES], Number),
  ];
  layOut(first);
  show(first);
  const element = dialog(
    `How ${upload.name} is read`,
    el("div", { class: "reading" }, el("div", { class: "row" }, choices, headedLabel), holder, message),
    button(first.rows.length && !graph ? "Read the table" : "Read the file", confirm, { class: "primary" }),
  );
}
