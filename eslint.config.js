import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["assets/**", "dashboard/**"], languageOptions: { globals: { ...globals.browser, Plotly: "readonly", dash_ag_grid: "readonly" } } },
  { files: ["tests/**", ".ci/**"], languageOptions: { globals: globals.node } },
];
