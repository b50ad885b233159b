/** Reads and runs transcripts. Their format is described in docs/architecture.md. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Home, plainCommand, type Program, type Result } from "./home.ts";

const DIRECTORY = join(__dirname, "../transcripts");

export interface Step extends Result {
  command: string;
}

export interface Scenario {
  title: string;
  /** Its place in its file, from 0. */
  index: number;
  tags: string[];
  steps: Step[];
  files: string[];
}

/** Defines a test for each scenario that `programFor` has a program for. */
export function testTranscripts(
  programFor: (scenario: Scenario) => Program | undefined,
  normalize?: (result: Result, scenario: Scenario) => Result,
) {
  const names = readdirSync(DIRECTORY, { recursive: true }) as string[];
  for (const name of names.filter((name) => name.endsWith(".txt")).sort()) {
    describe(name, () => {
      for (const scenario of parseTranscript(readFileSync(join(DIRECTORY, name), "utf8"))) {
        const program = programFor(scenario);
        if (!program) continue;
        test(scenario.title, () =>
          runSteps(
            homeFor(scenario, program),
            scenario.steps,
            (r) => normalize?.(r, scenario) ?? r,
          ),
        );
      }
    });
  }
}

export function needsShell({ steps, tags }: Scenario) {
  return tags.includes("unprivileged") || !steps.every(({ command }) => plainCommand(command));
}

function parseTranscript(text: string): Scenario[] {
  const [script, ...files] = text.split(/^(?=-- \S.* --$)/m);
  const scenarios = script.split(/^# (?=.*\n\$ )/m).slice(1);
  return scenarios.map((scenario, index) => {
    const [heading, ...lines] = scenario.split("\n");
    const tags = Array.from(heading.matchAll(/\[(\w+)\]/g), ([, tag]) => tag);
    return { title: heading, index, tags, steps: parseSteps(lines.join("\n")), files };
  });
}

export function parseSteps(text: string): Step[] {
  const steps: Step[] = [];
  for (const line of text.replace(/\n+$/, "").split("\n")) {
    const step = steps.at(-1);
    if (line.startsWith("$ "))
      steps.push({ command: line.slice(2), stdout: "", stderr: "", status: 0 });
    else if (line.startsWith("! ")) step.stderr += `${line.slice(2)}\n`;
    else if (/^\? \d+$/.test(line)) step.status = Number(line.slice(2));
    else step.stdout += `${line.replace(/^\\/, "").replace(/\[EOL\]$/, "")}\n`;
  }
  return steps.map((step) => ({ ...step, stdout: step.stdout.replace(/\[NOEOL\]\n$/, "") }));
}

function homeFor({ files, tags }: Scenario, program: Program) {
  const home = new Home(program);
  const defaults = [
    "-- .mh_profile --\nPath: Mail\n",
    "-- Mail/context --\nCurrent-Folder: inbox\n",
  ];
  for (const file of [...defaults, ...files]) {
    const [, pattern, note, text] = /^-- (.*?)(?: \((\w+)\))? --\n(.*)$/s.exec(file);
    const [, before, variants = "", after = ""] = /^([^{]*)(?:\{(.*)\}(.*))?$/.exec(pattern);
    for (const variant of variants.split(",")) {
      const plain = text.replaceAll("{HOME}", home.path).replaceAll("{N}", variant);
      const [name, content] = inDialect(tags, before + variant + after, plain);
      home.write(
        name,
        note === "escaped" ? unescape(content) : content,
        note === "executable" ? 0o755 : 0o600,
      );
    }
  }
  if (tags.includes("unprivileged")) home.dropPrivileges();
  return home;
}

/** The files of a transcript are written for nmh, and moved to their places for mmh. */
export function inDialect(tags: string[], name: string, content: string) {
  if (!tags.includes("mmh")) return [name, content];
  const moved = { ".mh_profile": ".mmh/profile", "Mail/context": ".mmh/context" }[name] ?? name;
  return [moved, name.endsWith(".mh_sequences") ? content.replace(/^cur:/m, "c:") : content];
}

function unescape(text: string) {
  const named = { r: "\r", t: "\t", "\\": "\\", "\n": "" };
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replace(/\\(?:x(\w\w)|([rt\\\n]))/g, (_, hex, letter) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : named[letter],
    );
  return Buffer.from(bytes, "latin1");
}

export async function runSteps(home: Home, steps: Step[], normalize = (result: Result) => result) {
  for (const { command, ...wanted } of steps) {
    const expected = normalize(wanted);
    const actual = normalize(await home.run(command));
    expect({
      command,
      stdout: resolveWildcards(actual.stdout, expected.stdout),
      stderr: resolveWildcards(actual.stderr, expected.stderr),
      status: actual.status,
    }).toEqual({ command, ...expected });
  }
}

/** Gives `expected` if `actual` matches it, with `[..]` standing for any text within a line. */
function resolveWildcards(actual: string, expected: string) {
  const pieces = expected.split("[..]").map((piece) => piece.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${pieces.join("[^\\n]*")}$`).test(actual) ? expected : actual;
}
