/** The commands of `mmh` itself. Unlike MH's, they take `--long` options. */
import type { Argv } from "yargs";
import { VERSION } from "../profile/version.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { library } from "../system/libraries.ts";
import { widest } from "../system/text.ts";
import { complete } from "./completion/candidates.ts";
import { completionScript, SHELLS } from "./completion/scripts.ts";
import { runDemo } from "./demo/tour.ts";
import { install, uninstall } from "./install.ts";
import { installManPages, showManual, uninstallManPages } from "./manual.ts";
import { reporting } from "./report.ts";
import { openMh, runCommand } from "./run.ts";
import { SETUP_OPTIONS } from "./setup/options.ts";
import { COMMANDS, TOPICS } from "./table.ts";
import { undo } from "./undo.ts";

/** Runs `mmh ARGS`. */
export function runMmh(host: Host, args: readonly string[]): Promise<number> {
  const [first = "", ...rest] = args;
  if (COMMANDS.has(first)) return runCommand(host, first, rest);
  // In mmh 0.4 this name belongs to the set-up command, whose switches scripts still use.
  if (/^-[a-z]/i.test(first)) return runCommand(host, "install-mh", args, "mmh");

  return reporting(host, "mmh", async () => {
    // yargs would take a final `help` for --help, and completion should not wait for it to load.
    if (first === "help") return showManual(openMh(host, "mmh"), rest);
    if (first === "--complete") return complete(host, rest);

    let status = 0;
    const parser = withOwnCommands(host, (result) => (status = result));
    if (args.length === 0) await listCommands(host);
    else await parser.parseAsync(args, {}, (_error, _argv, text) => print(host, text));
    return status;
  });
}

interface Places {
  directory: string | undefined;
  man: string | undefined;
}

function resolvePlaces({ cwd }: Host, { directory, man }: Places): Places {
  if (!directory && !man) fail("name a directory for the commands, or --man and one for the pages");
  return { directory: directory && below(cwd, directory), man: man && below(cwd, man) };
}

function print(host: Host, text: string): void {
  if (text !== "") host.stdout.line(text);
}

function withOwnCommands(host: Host, exit: (status: number) => void): Argv {
  const place = <T>(options: Argv<T>): Argv<T & Places> =>
    options
      .positional("directory", { type: "string", describe: "where the commands go" })
      .option("man", { type: "string", requiresArg: true, describe: "where the man pages go" });
  const exchange = async (way: "import" | "export", path: string, folder?: string): Promise<void> =>
    exit((await import("./exchange.ts")).exchange(openMh(host, "mmh"), way, path, folder));
  const parser = library
    .yargs()()
    .scriptName("mmh")
    .usage("Usage: mmh COMMAND [arguments]\n\nRun mmh alone for the list of MH commands.")
    .command(
      "setup <address>",
      "add a mail account: find its servers, log in, and write the profile",
      (options) =>
        options
          // So that MH's -imap is as good as --imap.
          .parserConfiguration({ "short-option-groups": false, "duplicate-arguments-array": false })
          .positional("address", { type: "string", demandOption: true, describe: "your address" })
          .options(SETUP_OPTIONS),
      async (options) => exit(await (await import("./setup/setup.ts")).setup(host, options)),
    )
    .command(
      "install [directory]",
      "put mmh, and a link for each command, in a directory",
      (options) =>
        place(options)
          .option("symlink", { type: "boolean", describe: "make symbolic links, not hard ones" })
          .option("force", { type: "boolean", describe: "replace files that are not mmh's" }),
      (options) => {
        const { directory, man } = resolvePlaces(host, options);
        if (directory) install(host, directory, options);
        if (man) installManPages(host, man, options);
      },
    )
    .command("uninstall [directory]", "remove what install put there", place, (options) => {
      const { directory, man } = resolvePlaces(host, options);
      if (directory) uninstall(host, directory);
      if (man) uninstallManPages(host, man);
    })
    .command("help [page]", "show the manual's page on a command or a topic")
    .command(
      "completion <shell>",
      "print a script that completes commands, switches, folders and sequences",
      (options) => options.positional("shell", { choices: SHELLS, demandOption: true }),
      ({ shell }) => host.stdout.write(completionScript(shell, host.executable)),
    )
    .command("licences", "print the licences of mmh and of what it bundles", {}, () =>
      host.stdout.write(library.licences()),
    )
    .command(
      "undo",
      "reverse the last rmm, refile, folder -pack, sortm or mark",
      {
        list: { type: "boolean", describe: "show what can be reversed, the latest first" },
        skip: {
          type: "boolean",
          conflicts: "list",
          describe: "let the latest stand, and forget it",
        },
      },
      (options) => undo(openMh(host, "mmh"), options),
    )
    .command(
      "index",
      "build or refresh the index that makes searches quick",
      {
        status: { type: "boolean", describe: "describe the index, and check it" },
        drop: { type: "boolean", conflicts: "status", describe: "remove the index" },
      },
      async ({ status, drop }) => {
        const { buildIndex, describeIndex, dropIndex } = await import("../search/index/upkeep.ts");
        (drop ? dropIndex : status ? describeIndex : buildIndex)(openMh(host, "mmh"));
      },
    )
    .command(
      "import <path> [folder]",
      "copy in a Maildir tree, an mbox, Thunderbird's or Apple Mail's mail, or .eml files",
      (options) =>
        options
          .positional("path", { type: "string", demandOption: true })
          .positional("folder", { type: "string", describe: "the +folder to put it all below" }),
      ({ path, folder }) => exchange("import", path, folder),
    )
    .command(
      "export [folder]",
      "copy all folders, or a +folder and those below it, to a Maildir tree",
      (options) =>
        options
          .option("maildir", {
            type: "string",
            requiresArg: true,
            demandOption: true,
            describe: "where the tree goes",
          })
          .positional("folder", { type: "string" }),
      ({ maildir, folder }) => exchange("export", [maildir].flat().at(-1) ?? "", folder),
    )
    .command(
      "doctor",
      "describe the set-up, and look for problems",
      {
        fix: { type: "boolean", describe: "mend what is safe to mend" },
        offline: { type: "boolean", describe: "do not try the logins of accounts" },
      },
      async (options) => {
        const { doctor } = await import("./doctor/doctor.ts");
        exit(await doctor(openMh(host, "mmh"), options));
      },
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
      fail((message ?? "").replace(/\n\s*/g, " "));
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
  stdout.line('\n"mmh help COMMAND" explains one. "mmh --help" lists the commands of mmh itself.');
}
