import { cancellationOf, folded, replyNamed, replyTo } from "../calendar/answers.ts";
import { contentLines, parseCalendars } from "../calendar/calendars.ts";
import { describeEvents } from "../calendar/events.ts";
import { displayOn } from "../format/display.ts";
import type { Mh } from "../profile/mh.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, flag, toggle, value } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { attempt } from "../system/errors.ts";
import { below, readFile, withFile } from "../system/files.ts";
import { Output } from "../system/output.ts";

export const mhical = defineCommand({
  summary: "show, answer or cancel a calendar invitation",
  usage: "[switches]",
  switches: {
    reply: value("accept|decline|tentative", "write a reply"),
    cancel: flag("write a cancellation"),
    ...formSwitches,
    infile: value("", "read the file that is named next", { accepts: fileOrDash }),
    outfile: value("", "write the file that is named next", { accepts: fileOrDash }),
    attendee: value("", "reply as the address that is named next"),
    contenttype: toggle("put a Content-Type field before a reply or cancellation"),
    unfold: flag("print the calendar with its lines unfolded"),
    debug: flag("print each line as it was understood, on standard error"),
  },
  run({ switches, given }, mh) {
    const lastAnswer = given.findLast(({ name }) => name === "cancel" || name === "reply");
    const cancels = lastAnswer?.name === "cancel";
    const reply = switches.reply === undefined ? undefined : replyNamed(switches.reply);
    const bytes = readInput(mh, switches.infile);
    const calendars = parseCalendars(bytes);
    if (switches.debug) {
      for (const line of calendars.flatMap((each) => contentLines(each)))
        mh.warn(JSON.stringify(line));
    }

    if (!reply && !cancels && !switches.unfold) {
      writeOutput(mh, switches.outfile, (stdout) => {
        // nmh's forms, which a site may still have, use colour wherever $TERM has it.
        const env = stdout.isTerminal ? mh.env : { ...mh.env, TERM: undefined };
        displayOn(mh, stdout)(describeEvents({ ...mh, env, stdout }, calendars, switches.form));
      });
      return;
    }
    const lines = calendars.flatMap((calendar) => {
      if (cancels) return cancellationOf(mh, calendar);
      return reply ? replyTo(mh, calendar, reply, switches.attendee) : contentLines(calendar);
    });
    const method = cancels ? "CANCEL" : reply && "REPLY";
    writeOutput(mh, switches.outfile, (output) => {
      if (method && switches.contenttype) {
        output.line(`Content-Type: text/calendar; method="${method}"; charset="UTF-8"\n`);
      }
      const lineEnd = bytes.includes("\r\n") ? "\r\n" : "\n";
      for (const line of lines) output.write((method ? folded(line, lineEnd) : line) + lineEnd);
    });
  },
});

function readInput(mh: Mh, file = "-"): Buffer {
  if (file === "-") return Buffer.concat([...mh.stdin.chunks()]);
  const path = below(mh.cwd, file);
  return attempt(`error opening ${path}`, () => readFile(path));
}

function writeOutput(mh: Mh, file: string | undefined, write: (output: Output) => void): void {
  if (file === undefined || file === "-") {
    write(mh.stdout);
    return;
  }
  const path = below(mh.cwd, file);
  attempt(`error opening ${path}`, () =>
    withFile(path, "w", (fd) => {
      const output = new Output(fd, path);
      write(output);
      output.flush();
    }),
  );
}
