/** The invented mail of `mmh demo`. The examples in the manual run on it too. */
import { dirname } from "node:path";
import { below, makeDirectory, replaceFile } from "../../system/files.ts";

const ME = "Robin Vale <robin@example.org>";
const INES = "=?utf-8?Q?In=C3=A9s_Ferr=C3=A3o?= <ines@example.net>";
const TOMAS = "Tomas Berg <tomas@example.com>";
const LIST = "garden@lists.example.org";

function message(id: string, day: number, fields: Record<string, string>, body: string): string {
  const date = new Date(Date.UTC(2024, 4, day, 9, 30)).toUTCString().replace("GMT", "+0000");
  const header = { Date: date, To: ME, ...fields, "Message-ID": `<${id}@example.org>` };
  const lines = Object.entries(header).map(([name, value]) => `${name}: ${value}\n`);
  return `${lines.join("")}\n${body}\n`;
}

function inReplyTo(id: string): Record<string, string> {
  return { "In-Reply-To": `<${id}@example.org>`, References: `<${id}@example.org>` };
}

function mime(type: string): Record<string, string> {
  return { "MIME-Version": "1.0", "Content-Type": type };
}

const FILES = {
  ".mh_profile": `Path: Mail\nUnseen-Sequence: unseen\nLocal-Mailbox: ${ME}\n`,
  "Mail/context": "Current-Folder: inbox\n",
  "Mail/inbox/.mh_sequences": "cur: 2\nunseen: 5 8\ntodo: 1\n",
  "Mail/inbox/1": message(
    "walk",
    6,
    { From: TOMAS, Subject: "Walk on Saturday?" },
    "The ridge path is open again. Shall we start at nine?",
  ),
  "Mail/inbox/2": message(
    "budget",
    7,
    { From: INES, Subject: "Budget for the workshop", ...mime('multipart/mixed; boundary="cut"') },
    `--cut
Content-Type: text/plain; charset=utf-8
Content-Transfer-Encoding: quoted-printable

The figures are attached. The caf=C3=A9 wants 240 =E2=82=AC for the day.
--cut
Content-Type: text/csv; name="budget.csv"
Content-Disposition: attachment; filename="budget.csv"

item,euros
room,240
lunch,180
--cut--`,
  ),
  "Mail/inbox/4": message(
    "walk-2",
    8,
    { From: ME, To: TOMAS, Subject: "Re: Walk on Saturday?", ...inReplyTo("walk") },
    "Nine suits me. I will bring the map.",
  ),
  "Mail/inbox/5": message(
    "news",
    9,
    {
      From: "Town Library <news@library.example>",
      Subject: "New this month",
      ...mime("text/html; charset=utf-8"),
    },
    "<h1>New this month</h1><p>We now open <b>on Sundays</b>.</p><ul><li>Atlases<li>Cookery</ul>",
  ),
  "Mail/inbox/8": message(
    "walk-3",
    10,
    { From: TOMAS, Subject: "Re: Walk on Saturday?", ...inReplyTo("walk-2") },
    "Good. Meet at the bridge.",
  ),
  "Mail/archive/1": message(
    "keys",
    1,
    { From: INES, Subject: "Keys to the workshop" },
    "They are with the caretaker.",
  ),
  "Mail/lists/garden/.mh_sequences": "unseen: 2\n",
  "Mail/lists/garden/1": message(
    "slugs",
    2,
    { From: TOMAS, To: LIST, Subject: "Slugs in the lettuce" },
    "Has anyone tried copper tape?",
  ),
  "Mail/lists/garden/2": message(
    "slugs-2",
    3,
    { From: INES, To: LIST, Subject: "Re: Slugs in the lettuce", ...inReplyTo("slugs") },
    "Yes. Ducks work better.",
  ),
};

/** What the tour has besides, to show what the modern style does. */
export const MODERN_FILES = {
  ".mh_profile": `Path: Mail\nStyle: modern\nLocal-Mailbox: ${ME}\n`,
  "Mail/inbox/.mh_sequences": "cur: 2\nunseen: 5 8-9\nflagged: 2\nreplied: 1\n",
  "Mail/inbox/9": message(
    "booking",
    11,
    {
      From: "Corner Cafe <orders@cafe.example>",
      Cc: INES,
      Subject: "Your booking for 18 May",
      ...mime('multipart/mixed; boundary="cut"'),
    },
    `--cut
Content-Type: text/html; charset=utf-8

<blockquote>Could we have the back room, and lunch for twelve?</blockquote>
<p>Gladly. Please <a href="https://cafe.example/book/1805">confirm</a> by Tuesday.</p>
<table><tr><th>Item<th>Euros<tr><td>Back room<td><s>300</s> 240<tr><td>Lunch<td>180</table>
--cut
Content-Type: text/plain
Content-Disposition: attachment; filename="menu.txt"

Leek soup, bread and cheese, plum cake
--cut--`,
  ),
};

/** Fills an empty home directory with a profile and a few folders. */
export function createDemoHome(home: string, extras: Record<string, string> = {}): void {
  for (const [name, text] of Object.entries({ ...FILES, ...extras })) {
    const path = below(home, name);
    makeDirectory(dirname(path), 0o700);
    replaceFile(path, text, { mode: 0o600, fsync: false });
  }
}
