// The Network page: the drawing, the table, the values and the list of edits.
import { byId } from "../core/dom.js";
import { state } from "../core/store.js";
import { drawLog } from "../views/log.js";
import { resultView } from "../views/result.js";
import { assignPanel } from "./assign.js";
import { drawingPanel } from "./drawing.js";
import { tablePanel } from "./table.js";

export function networkPage() {
  const drawResult = resultView(byId("network-result"));
  const table = tablePanel();
  const drawDrawing = drawingPanel(table.reveal);
  assignPanel();
  return () => {
    drawResult();
    drawDrawing(state.study);
    table.draw();
    drawLog(byId("log"));
  };
}
