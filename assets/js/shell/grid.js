// An AG Grid whose rows hold only their place: a change of values needs no new rows, only the cells drawn again.
import { whenChanged } from "../core/dom.js";
import { attempt, update } from "./session.js";

/** `ready()` connects at its first call, and says whether `api` is there yet. `onEdit` may throw to refuse an edit. */
export function gridOf(id, onEdit) {
  let connecting = null;
  const connect = attempt(async () => {
    grid.api = await dash_ag_grid.getApiAsync(id);
    grid.api.addEventListener("cellEditRequest", attempt(onEdit));
    // The arrows move within the table, so Tab leaves it, unless a cell is being typed in.
    grid.api.setGridOption("tabToNextCell", ({ editing, nextCellPosition }) => (editing && nextCellPosition) || false);
    grid.api.setGridOption("tabToNextHeader", () => false);
    update({});
  });
  const grid = {
    api: null,
    ready: () => ((connecting ??= connect()), Boolean(grid.api)),
    rows: whenChanged((count) =>
      grid.api.setGridOption(
        "rowData",
        Array.from({ length: count }, (_, place) => ({ place })),
      ),
    ),
  };
  return grid;
}
