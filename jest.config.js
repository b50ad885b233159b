process.env.TZ = "UTC";

const common = {
  transform: { "\\.ts$": "<rootDir>/scripts/transpile.js" },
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
