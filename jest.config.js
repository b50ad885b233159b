process.env.TZ = "UTC";

const common = {
  // That package is an ES module, which jest cannot require as it is.
  transform: { "\\.ts$|get-east-asian-width/.*\\.js$": "<rootDir>/scripts/transpile.js" },
  transformIgnorePatterns: ["/node_modules/(?!get-east-asian-width/)"],
  globalSetup: "<rootDir>/test/support/install.ts",
  globalTeardown: "<rootDir>/test/support/uninstall.ts",
};

const below = (...paths) => paths.map((path) => `<rootDir>/test/${path}`);
const project = (displayName, testMatch, ignored = []) => ({
  ...common,
  displayName,
  testMatch: below(...testMatch),
  testPathIgnorePatterns: below(...ignored),
});

const NOT_OURS = ["peers/", "standalone"];
/** They start many processes, or try many cases. */
const SLOW = [
  ...["bundle", "source-shell", "manual", "crypto/", "reliability/", "profile/saved-files"],
  ...["search/index/agreement", "store/undo", "system/workers", "transport/(real-servers|smtp)"],
];

module.exports = {
  testTimeout: 120_000,
  collectCoverageFrom: ["src/**/*.ts"],
  coverageProvider: "v8",
  coverageDirectory: "dist/coverage",
  coverageReporters: ["text-summary", "html"],
  projects: [
    project("ours", ["**/*.test.ts"], NOT_OURS),
    project("quick", ["**/*.test.ts"], [...NOT_OURS, ...SLOW]),
    project("peers", ["peers/**/*.test.ts"]),
    project("standalone", ["standalone.test.ts", "peers/sync/messages.test.ts"]),
  ],
};
