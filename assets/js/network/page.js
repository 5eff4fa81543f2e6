// The Network page: the drawing, the table, the values and the list of edits.
import { byId } from "../core/dom.js";
import { drawLog } from "../shell/log.js";
import { session, state } from "../shell/session.js";
import { resultView } from "../views/result.js";
import { assignPanel } from "./assign.js";
import { drawingPanel } from "./drawing.js";
import { createSelection } from "./selection.js";
import { tablePanel } from "./table.js";

export function networkPage() {
  const drawResult = resultView(session, byId("network-result"));
  const selection = createSelection();
  const table = tablePanel(selection);
  const drawDrawing = drawingPanel(selection, table.reveal);
  const drawAssign = assignPanel(table);
  return () => {
    drawResult();
    drawDrawing(state.study);
    table.draw();
    drawAssign();
    drawLog(byId("log"));
  };
}
