/** The operations that the promise covers, and the store that they start from. */
import { linkSync } from "node:fs";
import { join } from "node:path";
import { Home, type Program } from "../support/home.ts";

export interface Operation {
  command: string;
  /** Whether it works message by message, so that a failure may leave some done and some not. */
  isStepwise?: boolean;
  /** A command to run first. */
  setUp?: string;
}

export const OPERATIONS: Operation[] = [
  { command: "folder -pack" },
  { command: "refile 2 5 +work -retainsequences" },
  { command: "refile 2 5 +work +other -unlink" },
  { command: "rmm 2 7" },
  { command: "rmm -unlink 9", isStepwise: true },
  { command: "mark -sequence todo -sequence mine 7" },
  { command: "mmh undo", setUp: "folder -pack" },
];

export function message(subject: string, day = 1, body = "Some text.\n") {
  return `From: ada@example.org\nDate: ${day} Jul 2024 10:00 +0000\nSubject: ${subject}\n\n${body}`;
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
  });
  home.write("Mail/context", `Current-Folder: inbox\natr-mine-${home.path}/Mail/inbox: 5 9\n`);
  linkSync(join(home.path, "Mail/inbox/7"), join(home.path, "Mail/work/2"));
  return home;
}
