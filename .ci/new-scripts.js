// @ts-check
// Prints the scripts that the checks apply to: all but those older than the checks, which older-scripts.txt lists.
import { readdirSync, readFileSync } from "node:fs";

const older = new Set(readFileSync(".ci/older-scripts.txt", "utf8").split(/\s+/));
const scripts = ["assets", "dashboard", "tests/scripts", ".ci"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`.replaceAll("\\", "/")),
  )
  .filter((path) => path.endsWith(".js") && !path.includes("/vendor/") && !older.has(path));

// tsc follows imports into the older scripts, so it checks only those that ask for it.
const untyped = scripts.filter(
  (path) => !path.startsWith("tests/") && !readFileSync(path, "utf8").startsWith("// @ts-check"),
);
if (untyped.length) throw new Error(`These scripts must begin with "// @ts-check": ${untyped.join(", ")}`);
console.log(scripts.join(" "));
