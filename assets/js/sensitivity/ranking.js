// @ts-check
// The table of importance, on AG Grid, which draws only the rows in sight.
import { byId } from "../core/dom.js";
import { settings } from "../core/settings.js";
import { attempt } from "../shell/session.js";

/** @typedef {{ names: string[], columns: Record<string, number[]>, chosen: string, written: (value: number) => string }} Measures */

/**
 * Rounded, so that variables which are equal but for rounding stay in their order. One with no value comes last.
 * @param {number} value
 */
export const rankOf = (value) => (Number.isNaN(value) ? -1 : Math.min(Number(value.toPrecision(10)), Number.MAX_VALUE));

const widthOf = (/** @type {string[]} */ texts) =>
  10 + 7 * texts.reduce((most, text) => Math.max(most, text.length), 4);
const sampled = (/** @type {number[]} */ values) => values.filter((_, i) => i % Math.ceil(values.length / 500) === 0);

/** Gives a function that fills the one table, and returns its element to be placed. */
export function rankingTable() {
  const holder = byId("importance-grid-holder");

  /**
   * @param {Measures} measures
   * @param {(key: string) => void} onRank
   * @param {(place: number) => void} onPick
   */
  async function fill({ names, columns, chosen, written }, onRank, onPick) {
    const api = await dash_ag_grid.getApiAsync("importance-grid");
    const measure = (/** @type {string[]} */ [key, headerName, headerTooltip]) => ({
      colId: key,
      headerName,
      headerTooltip,
      type: "rightAligned",
      flex: 1,
      minWidth: Math.max(26 + 6.2 * headerName.length, widthOf(sampled(columns[key]).map(written))),
      resizable: false,
      sort: key === chosen ? "desc" : null,
      sortingOrder: ["desc"],
      valueGetter: ({ data }) => rankOf(columns[key][data.place]),
      valueFormatter: ({ data }) => written(columns[key][data.place]),
    });
    const name = {
      colId: "name",
      headerName: "Link",
      pinned: "left",
      sortable: false,
      width: Math.min(140, widthOf(names)),
    };
    api.updateGridOptions({
      columnDefs: [{ ...name, valueGetter: ({ data }) => names[data.place] }, ...settings.measures.map(measure)],
      rowData: names.map((_, place) => ({ place })),
      suppressMultiSort: true,
      suppressMovableColumns: true,
      tabToNextCell: () => false,
      tabToNextHeader: () => false,
      onSortChanged: ({ source }) =>
        source === "uiColumnSorted" && onRank(api.getColumnState().find(({ sort }) => sort).colId),
      onRowClicked: ({ data }) => onPick(data.place),
      onCellKeyDown: ({ data, event }) => event.key === "Enter" && onPick(data.place),
    });
  }

  return (/** @type {Parameters<typeof fill>} */ ...given) => {
    holder.style.setProperty("--rows", String(given[0].names.length));
    attempt(fill)(...given);
    return holder;
  };
}
