import type { Host } from "../../system/host.ts";
import { withTemporaryDirectory } from "../../system/temporary.ts";
import { words } from "../../system/text.ts";
import { createDemoHome, MODERN_FILES } from "./mail.ts";

const TOUR: [remark: string, ...commands: string[]][] = [
  ["Folders are directories, and messages are numbered files.", "folder -all"],
  ["Where is there unread mail?", "flists -recurse -noshowzero"],
  ["List the inbox, and read a message. HTML needs no browser.", "scan", "show 9"],
  ["See the conversations, and read one in order.", "scan -threads", "show -thread 4"],
  ["Search one folder, or all of them.", "pick -thread 8", "pick -all -recurse -from ines"],
  ["A sequence is a named set of messages.", "pick -from tomas -sequence todo", "mark -list"],
  [
    "File a message and close the gaps. The marks follow.",
    "refile 2 +archive",
    "folder -pack",
    "mark -list",
  ],
  ["Take both back.", "undo", "undo", "folder"],
  ["Scripts can have JSON.", "scan -json 2"],
];

/** Runs the tour in a home of its own, with nothing of the user's environment that MH reads. */
export function runDemo(
  host: Host,
  run: (host: Host, args: readonly string[]) => Promise<number>,
): Promise<number> {
  return withTemporaryDirectory(host, async (home) => {
    createDemoHome(home, MODERN_FILES);
    const { PATH, TERM, LANG, LC_ALL, LC_CTYPE, NO_COLOR } = host.env;
    const inherited = { PATH, TERM, LANG, LC_ALL, LC_CTYPE, NO_COLOR };
    const env = { ...inherited, HOME: home, MMH_ETCDIR: home, PAGER: "cat" };

    host.stdout.line("A tour of mmh on invented mail. Your own is not touched.");
    for (const [remark, ...commands] of TOUR) {
      host.stdout.line(`\n# ${remark}`);
      for (const command of commands) {
        host.stdout.line(`$ mmh ${command}`);
        const status = await run({ ...host, env, cwd: home }, words(command));
        if (status !== 0) return status;
      }
    }
    host.stdout.line(
      '\nRun "mmh" for all the commands, and "mmh install DIR" to use them by name.',
    );
    return 0;
  });
}
