// Usage: node scripts/run.js NAME [ARGUMENT ...]
// Runs `main` of scripts/NAME.ts, first installing the development tools if this clone lacks them.
const { execFileSync } = require("node:child_process");
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { devDependencies } = require("../package.json");

const root = join(__dirname, "..");

/** @param {[string, string]} dependency */
function isInstalled([name, version]) {
  const manifest = join(root, "node_modules", name, "package.json");
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).version === version;
}

if (!Object.entries(devDependencies).every(isInstalled)) {
  // `npm install -g` of a git URL runs us with settings that would install nothing here.
  const locally = ["--global=false", "--prefix", ".", "--include=dev", "--dry-run=false"];
  execFileSync("npm", ["ci", "--ignore-scripts", ...locally], { cwd: root, stdio: [0, 2, 2] });
}

const { process: transpile } = module.require("./transpile.js");

require.extensions[".ts"] = (module, path) =>
  module._compile(transpile(readFileSync(path, "utf8"), path).code, path);

const [name] = process.argv.splice(2, 1);
require(`./${name}.ts`).main();
