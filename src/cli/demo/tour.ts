import type { Host } from "../../system/host.ts";
import { withTemporaryDirectory } from "../../system/temporary.ts";
import { words } from "../../system/text.ts";
import { createDemoHome } from "./mail.ts";

const TOUR: [remark: string, ...commands: string[]][] = [
  ["Folders are directories, and messages are numbered files.", "folder -all"],
  ["Where is there unread mail?", "flists -recurse -noshowzero"],
  ["A sequence is a named set of messages.", "mark -sequence todo 8", "mark -list"],
  ["File one message, and close the gaps.", "refile 2 +archive", "folder -pack", "mark -list"],
];

/** Runs the tour in a home of its own, with nothing of the user's environment that MH reads. */
export function runDemo(
  host: Host,
  run: (host: Host, args: readonly string[]) => Promise<number>,
): Promise<number> {
  return withTemporaryDirectory(host, async (home) => {
    createDemoHome(home);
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
