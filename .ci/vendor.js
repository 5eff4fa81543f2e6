// @ts-check
// Bundles the libraries that the page uses into assets/js/vendor, so that installing needs no JavaScript build.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const target = "assets/js/vendor/d3-zoom";
const { metafile } = await build({
  stdin: { contents: 'export { zoom } from "d3-zoom"; export { select } from "d3-selection";', resolveDir: "." },
  bundle: true,
  minify: true,
  format: "esm",
  metafile: true,
  banner: { js: "// d3-zoom and what it needs, by Mike Bostock; see d3-zoom.LICENSE.txt. Made by `npm run vendor`." },
  outfile: `${target}.js`,
});
const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/node_modules\/[^/]+/) ?? []));
const licences = [...folders].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return `${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, "utf8")}`;
});
writeFileSync(`${target}.LICENSE.txt`, licences.join("\n\n"));
