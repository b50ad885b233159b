/** Content that a command produces. */
import type { Data } from "../message/mime/editable.ts";
import type { ParameterField } from "../message/mime/parameters.ts";
import type { Mh } from "../profile/mh.ts";
import { entryForType } from "../profile/mime-entries.ts";
import { fail } from "../system/errors.ts";
import { withFile } from "../system/files.ts";
import { type Redirection, runProgram } from "../system/programs.ts";
import { shellCommand } from "../system/shell.ts";
import { saveTemporary } from "../system/temporary.ts";
import type { Build } from "./build.ts";
import { fileData } from "./content.ts";

const ESCAPE = /%([a-zF%]|\{[^}]*\})/g;

interface Workplace {
  mh: Mh;
  scratch: string;
}

/** The output of a command that is written in a directive. */
export function commandOutput(build: Build, type: ParameterField, command: string): Data {
  announce(build, type, command);
  return captured(build, command, () => ["/bin/sh", "-c", command]);
}

/** By the profile's `mhbuild-compose-` entry for the type. */
export function composedData(build: Build, type: ParameterField): Data {
  const template = entryForType(build.mh.profile, "mhbuild-compose", type.value);
  if (!template) {
    fail(`don't know how to compose content\n    (content ${type.value} in message ${build.name})`);
  }
  announce(build, type, template.replaceAll("%s", subtypeOf(type.value)));
  const keepsOutput = template.includes("%F") ? { stdout: build.mh.stdout.fd } : {};
  return captured(build, template, (path) => expanded(template, type, path), keepsOutput);
}

/** What the converter `template` makes of `content`, which it gets as `%f` and as its input. */
export function filterContent(
  place: Workplace,
  template: string,
  type: ParameterField,
  content: Data,
  args: readonly string[] = [],
): Data {
  const input = saveTemporary(place.scratch, content());
  const argv = expanded(args.length > 0 ? `${template} %{}` : template, type, input, args);
  return withFile(input, "r", (stdin) => captured(place, template, () => argv, { stdin }));
}

function expanded(
  template: string,
  { value, parameters }: ParameterField,
  path: string,
  args: readonly string[] = [],
): string[] {
  return shellCommand(template, ESCAPE, (name) => {
    if (name === "{}") return args;
    if (name.startsWith("{")) return [parameters.get(name.slice(1, -1).toLowerCase()) ?? ""];
    if (name === "a") return Array.from(parameters, (pair) => pair.join("="));
    if (name === "s") return [subtypeOf(value)];
    if (name === "f" || name === "F") return [path];
    // `%l` asks for a listing before a part is shown, which has no meaning here.
    if (name === "l") return [];
    return [name === "%" ? name : `%${name}`];
  });
}

function announce({ mh, options }: Build, { value }: ParameterField, command: string): void {
  if (options.verbose) mh.stdout.line(`composing content ${value} from command\n\t${command}`);
}

function subtypeOf(type: string): string {
  return type.replace(/.*\//, "");
}

function captured(
  { mh, scratch }: Workplace,
  name: string,
  argvFor: (output: string) => string[],
  to: Redirection = {},
): Data {
  const path = saveTemporary(scratch, []);
  const status = withFile(path, "a", (stdout) => runProgram(mh, argvFor(path), { stdout, ...to }));
  if (status !== 0) fail(`"${name}" exited ${status}`);
  return fileData(path, `unable to read the output of ${name}`);
}
