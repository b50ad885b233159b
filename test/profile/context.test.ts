import { Context } from "../../src/profile/context.ts";
import { processHost } from "../../src/system/host.ts";
import { Home } from "../support/home.ts";

test.each([
  ["Current-Folder", "a\nEditor: b"],
  ["atr-x-a\rb", "1"],
])("%j: %j cannot become two entries", (name, value) => {
  const context = new Context(`${new Home().path}/context`, processHost(), "fcntl", () => {});
  expect(() => context.set(name, value)).toThrow("the context cannot hold a line break");
});
