import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import importX from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";

/** A layer may import only from those after it. */
const LAYERS = [
  "cli",
  "commands",
  "sync",
  "drafts",
  "delivery",
  "sending",
  "aliases",
  "repair",
  "building",
  "search",
  "listing",
  "sorting",
  "reading",
  "parts",
  "calendar",
  "switches",
  "format",
  "crypto",
  "transport",
  "account",
  "store",
  "message",
  "profile",
  "system",
];

const upwardImports = LAYERS.slice(1).map((layer, index) => ({
  target: `src/${layer}`,
  from: LAYERS.slice(0, index + 1).map((above) => `src/${above}`),
  message: "Imports point down the layers: see docs/architecture.md.",
}));

export default typescript.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  {
    files: ["**/*.{js,mjs,ts}"],
    languageOptions: { globals: globals.node },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      eqeqeq: "error",
      // Control characters are everyday matter in mail.
      "no-control-regex": "off",
      "import-x/no-duplicates": "error",
      "import-x/order": ["error", { alphabetize: { order: "asc" }, "newlines-between": "never" }],
    },
  },
  {
    files: ["test/**/*.ts"],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: {
      "no-restricted-properties": [
        "error",
        ...["skip", "only"].map((property) => ({
          property,
          message: "Every test runs. One that lacks what it needs fails, and says so.",
        })),
      ],
    },
  },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones: upwardImports }],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/main.ts", "src/cli/worker.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "Program > ExpressionStatement",
          message: "A module is loaded only if it is used, so loading it must have no effect.",
        },
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/main.ts", "src/system/**"],
    rules: {
      "no-restricted-globals": ["error", "process", "console"],
      "no-restricted-imports": [
        "error",
        {
          paths: [{ name: "node:process", message: "Use the Host." }],
          patterns: [
            {
              group: ["node:fs"],
              allowImportNamePattern: "^(closeSync|readSync|f[a-z]+Sync|constants|Stats)$",
              message: "Paths go through system/files.ts, which keeps names that are not UTF-8.",
            },
          ],
        },
      ],
    },
  },
);
