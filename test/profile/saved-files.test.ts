// Every file that a user writes by hand, saved as editors and other systems save it.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { encode } from "iconv-lite";
import { Home, SOURCE } from "../support/home.ts";

const WAYS = {
  "with a byte-order mark": (text: string) => `\ufeff${text}`,
  "in UTF-16": (text: string) => encode(text, "utf16le", { addBOM: true }),
  "in big-endian UTF-16": (text: string) => encode(text, "utf16be", { addBOM: true }),
  "with CRLF": (text: string) => text.replaceAll("\n", "\r\n"),
  "with CR": (text: string) => text.replaceAll("\n", "\r"),
  "with mixed line ends": (text: string) => text.replace("\n", "\r\n"),
  "with no last line end": (text: string) => text.slice(0, -1),
  "with blank lines after": (text: string) => `${text}\n \n\n`,
  "with trailing spaces": (text: string) => text.replace(/(?<![\\\n])\n/g, " \n"),
  "in windows-1252": (text: string) => encode(text, "windows-1252"),
  "with decomposed accents": (text: string) => text.normalize("NFD"),
  "with a title above": (text: string) => `Saved mail\n\n${text}`,
};

type Way = keyof typeof WAYS;

const ANY_ENCODING = Object.keys(WAYS).slice(0, 7) as Way[];
const ANY_SPACING: Way[] = [...ANY_ENCODING, "with blank lines after", "with trailing spaces"];

interface Kind {
  file: string;
  text: string;
  command: string;
  /** Part of the output, and of the output for each of `ways`. */
  gives: string;
  ways: Way[];
  /** Part of the message on standard error, for the ways that cannot be read so. */
  complaints?: Partial<Record<Way, string>>;
}

const SEPARATOR = "From ada@example.org Mon Jul  1 10:00:00 2024";

const KINDS: Record<string, Kind> = {
  "the profile": {
    file: ".mh_profile",
    text: "Path: Mail\nSignature: Zoë\nmhparam: -nocomponents\n  path\n",
    command: "mhparam signature",
    gives: "Mail\nZoë\n",
    ways: ANY_SPACING,
    complaints: { "with a title above": 'line 1: expected "name: value"' },
  },
  "the context": {
    file: "Mail/context",
    text: "Current-Folder: café\nFolder-Stack: inbox\n",
    command: "folder -list",
    gives: "café inbox\n",
    ways: ANY_SPACING,
    complaints: { "with a title above": 'line 1: expected "name: value"' },
  },
  "a sequence file": {
    file: "Mail/inbox/.mh_sequences",
    text: "cur: 1\ntodo: 1\n",
    command: "mark -list",
    gives: "cur: 1\ntodo: 1\n",
    ways: ANY_SPACING,
    complaints: { "with a title above": 'line 1: expected "name: messages"' },
  },
  "an alias file": {
    file: "Mail/aliases",
    text: "team: Zoë <zoe@example.org>,\\\n bo@example.org\n",
    command: "ali -alias aliases team",
    gives: "Zoë <zoe@example.org>, bo@example.org\n",
    ways: ANY_SPACING,
  },
  "a scan form": {
    file: "Mail/form",
    text: "%; A comment\n%(msg) · \\\n%{from}\n",
    command: "scan -form form",
    gives: "1 · ada@example.org\n",
    ways: ANY_ENCODING,
  },
  "an mhl form": {
    file: "Mail/form",
    text: "; A comment\n:· mail\nFrom:\n",
    command: "mhl -form form Mail/inbox/1",
    gives: "· mail\nFrom:  ada@example.org\n",
    ways: ANY_ENCODING,
  },
  "a draft form": {
    file: "Mail/components",
    text: "To: Zoë\nSubject:\n--------\n",
    command: "comp -nowhatnowproc; cat Mail/draft",
    gives: "To: Zoë\nSubject:\n--------",
    ways: ANY_ENCODING,
  },
  "a draft": {
    file: "Mail/draft",
    text: "From: me@example.org\nTo: bo@example.org\nSubject: tea\n--------\nHello, Zoë\n",
    command: "send -draft -mts sendmail/pipe -sendmail $HOME/sendmail && cat sent",
    gives: "\n\nHello, Zoë",
    ways: ANY_SPACING,
  },
  ".maildelivery": {
    file: ".maildelivery",
    text: '# Rules\nsubject "café" folder A lunch\n',
    command:
      "slocal -verbose -maildelivery $HOME/.maildelivery -mailbox $HOME/spool < Mail/inbox/1",
    gives: 'folder "lunch", success',
    ways: Object.keys(WAYS) as Way[],
  },
  "mts.conf": {
    file: "mts.conf",
    text: "localname: example.org\nspoollocking: dot\n",
    command: "mhparam localmbox spoollocking",
    gives: "@example.org>\nspoollocking: dot\n",
    ways: [...ANY_SPACING, "with a title above"],
  },
  ".netrc": {
    file: ".netrc",
    text: "machine 127.0.0.1\nlogin zoe\npassword sésame\n",
    command: "msgchk -host 127.0.0.1 -user zoe -proxy $HOME/pop; cat heard",
    gives: "PASS sésame\r\n",
    ways: ANY_SPACING,
  },
  "an mbox": {
    file: "box",
    text: `${SEPARATOR}\nSubject: café\n\none\n\n${SEPARATOR}\nSubject: tea\n\ntwo\n`,
    command: "inc -file box -format '%(msg) %{subject}'",
    gives: "2 café\n3 tea\n",
    ways: [...ANY_SPACING.filter((way) => !/UTF-16/.test(way)), "in windows-1252"],
    complaints: {
      "in UTF-16": "is in UTF-16",
      "in big-endian UTF-16": "is in UTF-16",
      "with a title above": 'does not start with a "From " line',
    },
  },
};

const POP_SERVER = `#!/bin/sh
printf '+OK\\r\\n'
while read -r line; do
  printf '%s\\n' "$line" >> "$HOME/heard"
  printf '+OK 0 0\\r\\n'
done
`;

function run({ file, command }: Kind, content: string | Buffer) {
  const home = new Home(SOURCE, {
    ".mh_profile": "Path: Mail\n",
    "Mail/inbox/1": "From: ada@example.org\nSubject: café\n\nbody\n",
    sendmail: '#!/bin/sh\ncat > "$HOME/sent"\n',
    pop: POP_SERVER,
    [file]: content,
  });
  for (const program of ["sendmail", "pop"]) chmodSync(join(home.path, program), 0o700);
  home.env.MHMTSCONF = join(home.path, "mts.conf");
  return home.run(command);
}

describe.each(Object.entries(KINDS))("%s", (_, kind) => {
  const { text, gives, ways, complaints = {} } = kind;

  test.each(["as it is", ...ways])("is read %s", async (way) => {
    const { stdout, stderr } = await run(kind, WAYS[way]?.(text) ?? text);
    expect({ stdout, stderr }).toEqual({ stdout: expect.stringContaining(gives), stderr: "" });
  });

  for (const [way, complaint] of Object.entries(complaints)) {
    test(`gets a message ${way}`, async () => {
      expect((await run(kind, WAYS[way](text))).stderr).toContain(complaint);
    });
  }
});

test("a password in a legacy charset is sent as its bytes", async () => {
  const kind = KINDS[".netrc"];
  const { stdout } = await run(kind, WAYS["in windows-1252"](kind.text));
  expect(stdout).toContain("PASS s\udce9same\r\n");
});
