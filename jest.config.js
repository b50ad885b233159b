process.env.TZ = "UTC";

const common = {
  // That package is an ES module, which jest cannot require as it is.
  transform: { "\\.ts$|get-east-asian-width/.*\\.js$": "<rootDir>/scripts/transpile.js" },
  transformIgnorePatterns: ["/node_modules/(?!get-east-asian-width/)"],
  globalSetup: "<rootDir>/test/support/install.ts",
  globalTeardown: "<rootDir>/test/support/uninstall.ts",
};

module.exports = {
  testTimeout: 120_000,
  projects: [
    {
      ...common,
      displayName: "ours",
      testMatch: ["<rootDir>/test/**/*.test.ts"],
      testPathIgnorePatterns: ["<rootDir>/test/peers/"],
    },
    { ...common, displayName: "peers", testMatch: ["<rootDir>/test/peers/**/*.test.ts"] },
  ],
};
