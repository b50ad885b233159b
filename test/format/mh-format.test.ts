import fc from "fast-check";
import { compileFormat } from "../../src/format/mh-format/compile.ts";
import type { Mh } from "../../src/profile/mh.ts";
import { displayWidth } from "../../src/system/columns.ts";
import { MhError } from "../../src/system/errors.ts";

const mh = { name: "scan", env: {}, now: () => new Date(0) } as Mh;

const run = (format: string, text: string, width = Infinity) =>
  compileFormat(mh, format)({ component: () => text }, width);

const anyText = fc.string({
  unit: fc.constantFrom(..."a \t\n\x1b\x9bé\u0301日😀", "=?utf-8?q?=1B?="),
});

test("any format gives text or a compile error", () => {
  const unit = fc.constantFrom(
    ..."%(){}<>?|;\\ -09a\n",
    ...["%<", "%>", "%(", "{a}", "(void", "(putlit", "(mon{a})", "(lit ", "(plus 2)", "(trim"],
  );
  const property = fc.property(fc.string({ unit, maxLength: 12 }), (format) => {
    let outcome: unknown;
    try {
      outcome = run(format, "text", 80);
    } catch (error) {
      outcome = error instanceof MhError && /format compile error/.exec(error.message)?.[0];
    }
    expect(typeof outcome).toBe("string");
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("a field is exactly as wide as it is told to be", () => {
  const property = fc.property(anyText, fc.integer({ min: -9, max: 9 }), (text, columns) => {
    fc.pre(columns !== 0);
    expect(displayWidth(run(`%${columns}(decode{a})`, text))).toBe(Math.abs(columns));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("no text passes the width, or reaches the output as a command", () => {
  const format = "%3{a}%(putlit(decode{a}))%-4{a}%(decode{a})%5(num 7)";
  const property = fc.property(anyText, fc.nat(30), (text, width) => {
    expect(displayWidth(run(format, text, width))).toBeLessThanOrEqual(width);
    expect(run(`${format}%(zputlit(decode{a}))`, text)).not.toMatch(/[\x1b\x9b]/);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("the user's own escape sequences are kept", () => {
  expect(run("%(zputlit(lit \x1b[1m))%(putlit(trim(lit \x1b[m )))", "")).toBe("\x1b[1m\x1b[m");
});

test.each([
  ["calls", (depth: number) => `%${"(void".repeat(depth)}${")".repeat(depth)}x`],
  ["conditions", (depth: number) => `${"%<{a}".repeat(depth)}x${"%>".repeat(depth)}`],
])("%s nest to a limit", (_, nested) => {
  expect(run(nested(200), "text")).toBe("x");
  expect(() => run(nested(100_000), "text")).toThrow("limit of 200");
});

test.each([
  [true, {}, "\x1b[1m"],
  [true, { NO_COLOR: "1" }, ""],
  [false, {}, ""],
])(
  "where being a terminal is %j and the variables are %j, a style is %j",
  (isTerminal, env, code) => {
    const host = { ...mh, stdout: { isTerminal }, env: { ...env, TERM: "xterm" } } as unknown as Mh;
    const format = compileFormat(host, "%<(styled)%(zputlit(bold))%>");
    expect(format({ component: () => undefined }, 80)).toBe(code);
  },
);
