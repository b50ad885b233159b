/** The commands of `mmh` itself. Unlike MH's, they take `--long` options. */
import type { Argv } from "yargs";
import { VERSION } from "../profile/version.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { library } from "../system/libraries.ts";
import { widest } from "../system/text.ts";
import { runDemo } from "./demo/tour.ts";
import { doctor } from "./doctor/doctor.ts";
import { install, uninstall } from "./install.ts";
import { reporting } from "./report.ts";
import { openMh, runCommand } from "./run.ts";
import { COMMANDS, TOPICS } from "./table.ts";
import { undo } from "./undo.ts";

/** Runs `mmh ARGS`. */
export function runMmh(host: Host, args: readonly string[]): Promise<number> {
  const [first = "", ...rest] = args;
  if (COMMANDS.has(first)) return runCommand(host, first, rest);
  // In mmh 0.4 this name belongs to the set-up command, whose switches scripts still use.
  if (/^-[a-z]/i.test(first)) return runCommand(host, "install-mh", args, "mmh");

  return reporting(host, "mmh", async () => {
    let status = 0;
    const parser = withOwnCommands(host, (result) => (status = result));
    if (args.length === 0) await listCommands(host);
    else await parser.parseAsync(args, {}, (_error, _argv, text) => print(host, text));
    return status;
  });
}

function print(host: Host, text: string): void {
  if (text !== "") host.stdout.line(text);
}

function withOwnCommands(host: Host, exit: (status: number) => void): Argv {
  const directory = { type: "string", demandOption: true, describe: "where the links go" } as const;
  const parser = library
    .yargs()()
    .scriptName("mmh")
    .usage("Usage: mmh COMMAND [arguments]\n\nRun mmh alone for the list of MH commands.")
    .command(
      "install <directory>",
      "put mmh, and a link for each command, in a directory",
      (options) =>
        options
          .positional("directory", directory)
          .option("symlink", { type: "boolean", describe: "make symbolic links, not hard ones" })
          .option("force", { type: "boolean", describe: "replace files that are not mmh's" }),
      (options) => install(host, below(host.cwd, options.directory), options),
    )
    .command(
      "uninstall <directory>",
      "remove what install put there",
      (options) => options.positional("directory", directory),
      (options) => uninstall(host, below(host.cwd, options.directory)),
    )
    .command(
      "undo",
      "reverse the last rmm, refile, folder -pack, sortm or mark",
      { list: { type: "boolean", describe: "show what can be reversed, the latest first" } },
      (options) => undo(openMh(host, "mmh"), options),
    )
    .command(
      "doctor",
      "describe the set-up, and look for problems",
      { fix: { type: "boolean", describe: "mend what is safe to mend" } },
      (options) => exit(doctor(openMh(host, "mmh"), options)),
    )
    .command("demo", "take a short tour on throw-away mail", {}, async () => {
      exit(await runDemo(host, runMmh));
    });

  // Declared only so that yargs can suggest them for a misspelt word.
  for (const name of COMMANDS.keys()) parser.command(name, false);
  return parser
    .recommendCommands()
    .demandCommand(1, "a command is missing")
    .strict()
    .version(VERSION)
    .detectLocale(false)
    .wrap(80)
    .fail((message: string | null, error: Error | undefined) => {
      if (error) throw error;
      fail(message ?? "");
    });
}

async function listCommands({ stdout }: Host): Promise<void> {
  const width = widest([...COMMANDS.keys()], (name) => name.length);
  stdout.line(`mmh ${VERSION}, the MH mail system\n\nUsage: mmh COMMAND [arguments]`);
  for (const [title, topic] of Object.entries(TOPICS)) {
    stdout.line(`\n${title}`);
    for (const [name, load] of Object.entries(topic)) {
      stdout.line(`  ${name.padEnd(width)}  ${(await load()).summary}`);
    }
  }
  stdout.line(
    '\n"mmh COMMAND --help" explains one. "mmh --help" lists the commands of mmh itself.',
  );
}
