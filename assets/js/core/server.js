// Talking to the server (dashboard/service/routes.py).
import { settings } from "./settings.js";
import { drawnLinks } from "./study.js";

const MOST_TRIES = 40;

/** The stand-alone page has only the replies that were built into it. */
function builtIn(route, { study }) {
  const reply = settings.replies[route];
  const { axes, family } = study.view;
  const known = reply && drawnLinks(study).every((id) => reply.links.includes(id));
  const values = route === "sweep" ? family.values : [];
  if (!known || !values.every((r) => reply.knots.some((knot) => knot.r === r)))
    throw new Error("This page does not hold that view. Open the network in ringslice to see it.");
  return { result: { ...reply, axes } };
}

/** The reply, or an Error with the server's message; `rows` on it holds a table's first rows. */
export async function ask(route, body = {}) {
  if (settings.replies) return builtIn(route, body);
  let reply;
  try {
    const response = await fetch(settings.routes + route, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    reply = await response.json();
  } catch {
    const message = "The server does not answer. Your study is kept: start ringslice again, then try once more.";
    throw Object.assign(new Error(message), { unreachable: true });
  }
  if (reply.error) throw Object.assign(new Error(reply.error), { rows: reply.rows });
  return reply;
}

/** With several workers only one knows a job, so it counts as lost only when many in a row do not. */
async function askOwner(route, job) {
  let reply;
  for (let tries = 0; tries < MOST_TRIES && (!reply || reply.lost); tries++) reply = await ask(route, { text: job });
  return reply;
}

/** Long work. `pause` is awaited between requests; the result is null if `signal` aborts it. */
export async function compute(route, body, { signal, onProgress, pause } = {}) {
  let reply = await ask(route, body);
  while (!reply.result) {
    await pause?.();
    if (signal?.aborted) {
      if (reply.job) await askOwner("cancel", reply.job);
      return null;
    }
    if (reply.job) onProgress?.({ stage: reply.stage, done: reply.done });
    reply = await (reply.lost ? ask(route, body) : askOwner("job", reply.job));
  }
  return signal?.aborted ? null : reply.result;
}

/** A file or pasted text in the form that the server takes. */
export async function packed(file) {
  if (file.size > settings.fileBytes) {
    throw new Error(`${file.name} is past the limit of ${settings.fileBytes / 1e6} MB. Use a part of the network.`);
  }
  const address = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Choose a file, not a folder.`));
    reader.readAsDataURL(file);
  });
  return { name: file.name, content: address.includes(",") ? address.slice(address.lastIndexOf(",") + 1) : "" };
}
