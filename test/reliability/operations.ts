/** The operations that the promise covers, and the store that they start from. */
import { linkSync } from "node:fs";
import { join } from "node:path";
import { Home, type Program } from "../support/home.ts";

export interface Operation {
  command: string;
  /** Whether it works message by message, so that a failure may leave some done and some not. */
  isStepwise?: boolean;
  /** Whether it passes over a message that it may not read, with a warning, and does the rest. */
  readsAll?: boolean;
  /** A command to run first. */
  setUp?: string;
  files?: Record<string, string>;
}

const DIGEST = `${"-".repeat(30)}\n\n${message("inner one")}\n${"-".repeat(30)}\n\n${message("inner two")}\n${"-".repeat(30)}\n`;
const ENCODED = "MIME-Version: 1.0\nContent-Type: text/plain\nContent-Transfer-Encoding: base64\n";

export const OPERATIONS: Operation[] = [
  { command: "folder -pack" },
  { command: "refile 2 5 +work -retainsequences" },
  { command: "refile 2 5 +work +other -unlink" },
  { command: "rmm 2 7" },
  { command: "rmm -unlink 9", isStepwise: true },
  { command: "mark -sequence todo -sequence mine 7" },
  { command: "sortm", readsAll: true },
  { command: "pick -subject n -sequence todo -nolist", readsAll: true },
  { command: "anno 5 -component Note -text hello -nodate" },
  { command: "anno 7 -component Note -text hello -nodate" },
  { command: "burst -inplace 8", files: { "Mail/inbox/8": message("digest", 1, DIGEST) } },
  { command: "mhfixmsg 6", files: { "Mail/inbox/6": ENCODED + message("six", 1, "dGV4dAo=\n") } },
  { command: "inc", isStepwise: true },
  { command: "rcvstore < letter" },
  { command: "slocal -maildelivery rules -mailbox spool < letter", isStepwise: true },
  { command: "packf 2 5 -file spool", isStepwise: true },
  { command: "post -mts sendmail/pipe -sendmail ./sendmail letter" },
  { command: "mmh undo", setUp: "folder -pack" },
];

export function message(subject: string, day = 1, body = "Some text.\n") {
  return `From: ada@example.org\nDate: ${day} Jul 2024 10:00 +0000\nSubject: ${subject}\n\n${body}`;
}

function spooled(subject: string) {
  return `From ada@example.org Mon Jul  1 10:00:00 2024\n${message(subject)}\n`;
}

export async function preparedHome({ setUp, files = {} }: Operation, program?: Program) {
  const home = startingHome(program);
  for (const [name, content] of Object.entries(files)) home.write(name, content);
  if (setUp) await home.output(setUp);
  return home;
}

export function startingHome(program?: Program) {
  const home = new Home(program, {
    ".mh_profile": "Path: Mail\nUnseen-Sequence: unseen\n",
    "Mail/inbox/2": message("two", 4),
    "Mail/inbox/5": message("five", 1),
    "Mail/inbox/7": message("seven", 2),
    "Mail/inbox/9": message("nine", 3),
    "Mail/inbox/,2": message("an older two"),
    "Mail/inbox/.mh_sequences": "cur: 5\ntodo: 2 9\nunseen: 7 9\n",
    "Mail/work/1": message("work"),
    "Mail/other/": "",
    spool: spooled("arriving") + spooled("arriving too"),
    letter: `To: bo@example.org\nFcc: +work\n${message("letter").replace(/^Date.*\n/m, "")}`,
    rules: "* - folder A work\n",
  });
  home.write("Mail/context", `Current-Folder: inbox\natr-mine-${home.path}/Mail/inbox: 5 9\n`);
  home.write("sendmail", "#!/bin/sh\ncat > /dev/null\n", 0o755);
  linkSync(join(home.path, "Mail/inbox/7"), join(home.path, "Mail/work/2"));
  return home;
}
