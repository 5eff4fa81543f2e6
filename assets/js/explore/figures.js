// The dialog that turns a view into a figure for print. The server draws it; the preview is that drawing.
import { button, copyButton, dialogIn, download, el, field, put, toggles } from "../core/dom.js";
import { number, parseNumber } from "../core/numbers.js";
import { settings } from "../core/settings.js";

const FIRST_STYLE = {
  format: "pdf",
  width: "single",
  height: null,
  font_size: null,
  font: null,
  line_art: false,
  dpi: 600,
};

const isBitmap = ({ format }) => ["png", "tiff"].includes(format);

function controls(style, redraw) {
  const set = (changes) => (Object.assign(style, changes), redraw());
  const choice = (label, key, choices) => toggles(label, choices, (value) => set({ [key]: value }));
  const amount = (label, key, empty, attributes) =>
    field(
      label,
      (text) => set({ [key]: text.trim() ? parseNumber(text.replace(/(mm|pt|dpi)\s*$/i, "")) : empty }),
      attributes,
    );
  const parts = {
    format: choice(
      "Format",
      "format",
      settings.formats.map((name) => [name, name.toUpperCase()]),
    ),
    preset: toggles(
      "Width",
      settings.widths.map(([name, width]) => [
        name,
        name === "slide" ? "Slide" : `${name[0].toUpperCase()}${name.slice(1)} column`,
        `${width} mm`,
      ]),
      (width) => set({ width, height: null, font_size: null, font: null }),
    ),
    width: amount("Width in millimetres", "width", "single"),
    height: amount("Height in millimetres", "height", null, { placeholder: "auto" }),
    size: amount("Font size in points", "font_size", null),
    font: choice("Font", "font", [
      ["serif", "Serif"],
      ["sans", "Sans"],
    ]),
    look: choice("Style", "line_art", [
      [false, "Colour"],
      [true, "Line art", "Black and white, with the parts named"],
    ]),
    dpi: amount("Dots per inch", "dpi", 600),
  };
  const row = (title, ...content) => el("div", { class: "setting" }, el("span", {}, title), el("div", {}, content));
  const dpiRow = row("Resolution", parts.dpi.element, "dpi");
  return {
    elements: [
      row("Format", parts.format.element),
      row("Width", parts.preset.element),
      row("Size", parts.width.element, "×", parts.height.element, "mm"),
      row("Type", parts.size.element, "pt", parts.font.element),
      row("Style", parts.look.element),
      dpiRow,
    ],
    show(reply) {
      parts.format.show(style.format);
      parts.preset.show(style.width);
      parts.look.show(style.line_art);
      parts.font.show(style.font ?? (reply?.serif === false ? "sans" : "serif"));
      parts.width.show(String(new Map(settings.widths).get(style.width) ?? style.width));
      parts.height.show(String(style.height ?? ""));
      parts.size.show(String(style.font_size ?? reply?.fontSize ?? ""));
      parts.dpi.show(String(style.dpi));
      dpiRow.hidden = !isBitmap(style);
    },
  };
}

function copyable(title, text, ...buttons) {
  return el(
    "div",
    { class: "copyable" },
    el("div", {}, el("h3", {}, title), buttons),
    el("textarea", { readonly: true, rows: title === "Caption" ? 8 : 4, "aria-label": title }, text),
  );
}

function openFigure(session, parent, { kind, measure = null, study = session.state.study }) {
  const { state, ask, compute, attempt, underWay } = session;
  const style = (state.print ??= { ...FIRST_STYLE });
  const [preview, about, words] = [
    el("div", { class: "proof" }),
    el("p", { class: "note", role: "status" }),
    el("div"),
  ];
  let reply = null;
  let control = null;
  const bytes = () => Uint8Array.from(atob(reply.file), (letter) => letter.charCodeAt(0));
  const save = button("Download", () => download(reply.name, bytes()), { class: "primary" });
  const saveStudy = attempt(async () =>
    download(reply.studyFile, (await ask("export", { study, format: "json" })).text),
  );

  async function redraw() {
    control?.abort();
    const { signal } = (control = new AbortController());
    form.show(reply);
    save.disabled = true;
    preview.classList.add("waiting");
    put(about, "Drawing…");
    try {
      const body = { study, figure: { ...style, dpi: isBitmap(style) ? style.dpi : undefined, kind, measure } };
      const drawn = await underWay(() => compute("figure", body, { signal }));
      if (!drawn) return;
      reply = drawn;
    } catch (error) {
      return void (signal.aborted || put(about, el("span", { class: "fault" }, error.message)));
    }
    form.show(reply);
    save.disabled = false;
    preview.classList.remove("waiting");
    put(preview, el("img", { src: reply.preview, alt: reply.caption }));
    const size = reply.millimetres.map((length) => number(length, 4)).join(" × ");
    const what = style.format === "csv" ? "The numbers of this figure" : `${size} mm`;
    put(
      about,
      `${what}, ${Math.ceil((reply.file.length * 3) / 4000)} kB. `,
      el("span", { class: "fault" }, reply.notes.join(" ")),
    );
    put(
      words,
      copyable("Caption", reply.caption, copyButton("Copy", reply.caption), copyButton("Copy as LaTeX", reply.latex)),
      copyable(
        "Command that redraws it",
        reply.command,
        reply.studyFile && button("Save its study", saveStudy),
        copyButton("Copy", reply.command, { "aria-label": "Copy the command" }),
      ),
    );
  }
  const form = controls(style, redraw);
  const content = el("div", { class: "printing" }, el("div", {}, preview, about), el("div", {}, form.elements, words));
  dialogIn(parent, "Figure for print", content, save).addEventListener("close", () => control.abort());
  redraw();
}

/** `describe()` gives the `kind` and perhaps the `measure` and the `study`, if that is not the present one. */
export const figureButton = (session, name, describe) =>
  button("Figure", ({ target }) => openFigure(session, target.closest(".ringslice") ?? document.body, describe()), {
    class: "served",
    "aria-label": `Figure of the ${name}`,
    title: "Export for print: PDF, SVG, EPS, PNG, TIFF or CSV",
  });
