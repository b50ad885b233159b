// Turns TypeScript into CommonJS, for jest and for run.js.
const { transformSync } = require("esbuild");

/**
 * @param {string} source
 * @param {string} path
 * @returns {{ code: string }}
 */
exports.process = (source, path) =>
  transformSync(source, {
    loader: "ts",
    format: "cjs",
    target: "node20",
    supported: { "dynamic-import": false },
    sourcefile: path,
    sourcemap: "inline",
  });
