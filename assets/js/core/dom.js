// Building elements. Text always goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return put(element, children);
}

/** Replace the children; nested lists are flattened and empty entries skipped. */
export function put(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, label);

/** Browsers keep the clipboard from pages served over plain HTTP by another computer; there the text is shown instead. */
export function copyButton(label, text, attributes) {
  const element = button(
    label,
    async () => {
      try {
        await navigator.clipboard.writeText(text);
        element.textContent = "Copied";
        setTimeout(() => (element.textContent = label), 1200);
      } catch {
        const shown = el("textarea", { readonly: true, rows: 6, "aria-label": "Text to copy" }, text);
        dialogIn(element.closest(".ringslice") ?? document.body, "Press Ctrl-C to copy", shown);
        shown.select();
      }
    },
    attributes,
  );
  return element;
}

/** Buttons of which some are pressed. `show` takes the pressed values. */
export function toggles(label, choices, choose, kind = "segments") {
  const buttons = choices.map(([value, text, title]) =>
    button(text, () => choose(value), { title, "data-value": value }),
  );
  const element = el("div", { class: kind, role: "group", "aria-label": label }, buttons);
  const show = (...pressed) =>
    buttons.forEach((b, i) => b.setAttribute("aria-pressed", pressed.includes(choices[i][0])));
  return { element, show };
}

export const options = (choices) => choices.map(([value, text]) => el("option", { value }, text));

/** A text field. `accept` gets the text, and throws to refuse it; the reason is shown at the field. */
export function field(label, accept, attributes = {}) {
  let typing = false;
  let shown = "";
  const element = el("input", { type: "text", "aria-label": label, autocomplete: "off", ...attributes });
  const reset = () => {
    typing = false;
    element.setCustomValidity("");
    element.value = shown;
  };
  element.addEventListener("input", () => {
    typing = true;
    element.setCustomValidity("");
  });
  element.addEventListener("keydown", (event) => event.key === "Escape" && reset());
  element.addEventListener("blur", () => element.validity.valid || reset());
  element.addEventListener("change", () => {
    try {
      accept(element.value);
      typing = false;
    } catch (error) {
      element.setCustomValidity(error.message);
      element.reportValidity();
    }
  });
  const show = (text) => {
    shown = text;
    if (!typing) reset();
  };
  return { element, show };
}

/** A modal dialog that removes itself when closed. */
export const dialog = (...given) => dialogIn(document.body, ...given);

/** Within `parent`, whose styles it then has. */
export function dialogIn(parent, title, content, ...actions) {
  const element = el(
    "dialog",
    { "aria-label": title, onclose: () => element.remove() },
    el("h2", {}, title),
    content,
    el(
      "footer",
      {},
      button("Close", () => element.close()),
      actions,
    ),
  );
  parent.append(element);
  element.showModal();
  return element;
}

/** A dialog that asks for one name. */
export function prompt(label, accept) {
  const input = el("input", { type: "text", "aria-label": label });
  const confirm = () => input.value.trim() && (box.close(), accept(input.value.trim()));
  input.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), confirm()));
  const box = dialog(label, input, button("OK", confirm, { class: "primary" }));
}

/** A small menu at a point of the window; a click elsewhere or Escape closes it. */
export function menu(x, y, title, items, parent = document.body) {
  const entries = items.filter(Boolean).map(([label, act]) =>
    button(label, () => {
      close();
      act();
    }),
  );
  const element = el(
    "div",
    { class: "menu", popover: "auto", role: "dialog", "aria-label": title ?? "Menu" },
    title && el("strong", {}, title),
    entries,
  );
  const opener = document.activeElement;
  const close = () => (element.contains(document.activeElement) && opener.focus(), element.remove());
  element.addEventListener("toggle", (event) => event.newState === "closed" && close());
  parent.append(element);
  element.showPopover();
  element.style.left = `${Math.max(4, Math.min(x, innerWidth - element.offsetWidth - 8))}px`;
  element.style.top = `${Math.max(4, Math.min(y, innerHeight - element.offsetHeight - 8))}px`;
  entries[0].focus();
}

/**
 * `take(event)` says whether it used a key. It is asked only if the keyboard gave the focus: after a click, the arrows
 * are still the presenter's.
 */
export function ownArrows(element, take) {
  let keyed = false;
  element.addEventListener("focus", () => (keyed = element.matches(":focus-visible")));
  element.addEventListener("keydown", (event) => {
    if (keyed && !event.ctrlKey && !event.metaKey && !event.altKey && take(event)) event.preventDefault();
  });
}

/** For a button: opens a menu under it. */
export const menuUnder = (items) => (event) => {
  const { left, bottom } = event.currentTarget.getBoundingClientRect();
  menu(left, bottom + 4, null, items);
};

export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let era = 0;

/** Have everything drawn again, as when the colours or the size of type change. */
export const forgetDrawings = () => era++;

/** Wrap `work` so that it runs only when one of its arguments is another object than last time. */
export function onceFor(work) {
  let last = null;
  let result;
  return (...given) => {
    if (!last || given.some((value, i) => value !== last[i])) result = work(...given);
    last = given;
    return result;
  };
}

/** As `onceFor`, for what draws: it also runs after `forgetDrawings`. */
export function whenChanged(draw) {
  const once = onceFor((_, ...given) => draw(...given));
  return (...given) => once(era, ...given);
}
