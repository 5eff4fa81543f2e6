// What typing or pasting into the tables does to a study.
import { freshId, usualValue, withParts, withRenamed, withView } from "../core/edits.js";
import { find } from "../core/study.js";
import { unitsOf } from "../core/units.js";
import { bounds } from "../views/routes.js";
import { columnsOf } from "./columns.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Rows of cells from the clipboard. Spreadsheets quote a cell that holds a tab, a line end or a quote. */
export function pastedCells(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n+$/, "")
    .matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** Give the nodes without a position one, on a spiral about the drawing's middle. */
function placed(nodes) {
  const [low, high] = bounds(nodes.filter((node) => node.position).map((node) => node.position));
  const reach = (Math.max(high[0] - low[0], high[1] - low[1]) || 2) / 2;
  return nodes.map((node, i) => {
    const [radius, turn] = [reach * Math.sqrt((i + 0.5) / nodes.length), i * GOLDEN_ANGLE];
    return node.position
      ? node
      : {
          ...node,
          position: [
            (low[0] + high[0]) / 2 + radius * Math.cos(turn),
            (low[1] + high[1]) / 2 + radius * Math.sin(turn),
          ],
        };
  });
}

function withLinks(study, links) {
  const known = new Set(study.network.nodes.map((node) => node.id));
  const fresh = new Set(links.flatMap((link) => [link.from, link.to]).filter((id) => !known.has(id)));
  const nodes = fresh.size
    ? placed([...study.network.nodes, ...[...fresh].map((id) => ({ id }))])
    : study.network.nodes;
  const followed = withRenamed(study, "links", links);
  // Units that the user has set are no part of a design any more.
  const kept = ({ link }) =>
    unitsOf(find(links, link)) === unitsOf(find(study.network.links, link) ?? find(links, link));
  const { before } = followed.view;
  return withParts(before?.every(kept) === false ? withView(followed, { before: before.filter(kept) }) : followed, {
    nodes,
    links,
  });
}

/**
 * Write rows of cells from the column `first` on, into the parts at `places`; further rows become new parts.
 * Either every cell is taken or none.
 */
export function withCells(study, kind, places, first, rows) {
  const parts = [...study.network[kind]];
  const columns = columnsOf(study.network, kind);
  // A new link shares the outages of the others, but no reliability that would pass for the user's own.
  const usual = kind === "links" && usualValue(parts);
  const taken = new Set(parts.map((part) => part.id));
  rows.forEach((cells, row) => {
    const place = places[row] ?? parts.length;
    const part = {
      ...(parts[place] ?? {
        id: freshId((id) => taken.has(id), kind === "links" ? "d" : "v", place + 1),
        ...(usual.mttr != null && usual),
      }),
    };
    taken.add(part.id);
    try {
      if (first + cells.length > columns.length)
        throw new Error("There are more cells than columns. Start further left.");
      if (kind === "groups" && (!parts[place] || !columns[first + cells.length - 1].read))
        throw new Error("The members of a group are picked on the drawing, filtered in the table or read from a file.");
      cells.forEach((text, i) => Object.assign(part, columns[first + i].read(text, part)));
      if (kind === "links" && !(part.from && part.to))
        throw new Error("It falls below the last link, and a new link needs From and To.");
    } catch (error) {
      throw new Error(`${rows.length > 1 ? `Pasted row ${row + 1}: ` : ""}${error.message} Nothing was changed.`, {
        cause: error,
      });
    }
    if (parts[place] && (part.from !== parts[place].from || part.to !== parts[place].to)) delete part.bends;
    parts[place] = part;
  });
  const seen = new Set();
  const twice = parts.find(({ id }) => seen.has(id) || !seen.add(id));
  if (twice) throw new Error(`The name “${twice.id}” would be used twice. Nothing was changed.`);
  if (kind === "links") return withLinks(study, parts);
  return withParts(withRenamed(study, kind, kind === "nodes" ? placed(parts) : parts), {});
}
