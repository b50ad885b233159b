/** Content that a command produces. */
import type { Data } from "../../message/mime/editable.ts";
import type { ParameterField } from "../../message/mime/parameters.ts";
import { contentOf, type Part } from "../../message/mime/part.ts";
import { fail } from "../../system/errors.ts";
import { below, withFile, writeAll } from "../../system/files.ts";
import { commandLine, runProgram } from "../../system/programs.ts";
import { uniqueName } from "../../system/temporary.ts";
import { words } from "../../system/text.ts";
import type { Build } from "./build.ts";
import { fileData } from "./content.ts";

/** By the profile's `mhbuild-compose-` entry for the type. */
export function composedData(build: Build, type: ParameterField): Data {
  const command = typeEntry(build, "compose", type.value);
  if (command) return commandOutput(build, type, command);
  return fail(
    `don't know how to compose content\n    (content ${type.value} in message ${build.name})`,
  );
}

export function typeEntry({ mh }: Build, action: string, type: string): string | undefined {
  const entry = (name: string): string | undefined => mh.profile.get(`mhbuild-${action}-${name}`);
  return entry(type) ?? entry(type.replace(/\/.*/, ""));
}

export function commandOutput(build: Build, type: ParameterField, command: string): Data {
  const { mh, options, scratch } = build;
  if (options.verbose) mh.stdout.line(`composing content ${type.value} from command\n\t${command}`);
  const path = below(scratch, uniqueName());
  const status = withFile(path, "wx", (stdout) =>
    runProgram(mh, ["/bin/sh", "-c", command], { stdout }),
  );
  if (status !== 0) fail(`${command} exited ${status}`);
  return fileData(path, `unable to read the output of ${command}`);
}

export function convertedData(build: Build, part: Part, converter: string, args: string): Data {
  const [input, output] = [below(build.scratch, uniqueName()), below(build.scratch, uniqueName())];
  withFile(input, "wx", (fd) => {
    for (const chunk of contentOf(part)) writeAll(fd, chunk);
  });
  const argv = commandLine(converter, words(args));
  const status = withFile(input, "r", (stdin) =>
    withFile(output, "wx", (stdout) => runProgram(build.mh, argv, { stdin, stdout })),
  );
  if (status !== 0) fail(`${converter} exited ${status}`);
  return fileData(output, `unable to read the output of ${converter}`);
}
