import { execFileSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { connect } from "node:net";
import { dirname } from "node:path";
import { text } from "node:stream/consumers";
import { BUNDLE, Home } from "../support/home.ts";
import { startDovecot } from "./dovecot.ts";

test("Dovecot reads an export's folders, order and flags", async () => {
  const home = new Home(BUNDLE, {
    ".mh_profile": "Path: Mail\nUnseen-Sequence: unseen\n",
    "Mail/inbox/.mh_sequences": "unseen: 10\nflagged: 2\nreplied: 2\n",
    "Mail/inbox/10": "Subject: ten\n\n",
    "Mail/inbox/2": "Subject: two\n\n",
    "Mail/inbox/old/1": "Subject: old\n\n",
    "Mail/lists/été & a.b/1": "Subject: summer\n\n",
  });
  const server = await startDovecot("secret");
  try {
    const maildir = server.maildirOf("ada");
    const { uid, gid } = statSync(dirname(dirname(maildir)));
    mkdirSync(maildir, { recursive: true });
    await home.output(`touch -d 2001-01-01 Mail/inbox/10 && mmh export --maildir ${maildir}`);
    execFileSync("chown", ["-R", `${uid}:${gid}`, dirname(maildir)]);

    const fetch = "FETCH 1:* (FLAGS BODY.PEEK[HEADER.FIELDS (Subject)])";
    const folders = ["INBOX", "INBOX.old", String.raw`"lists.&AOk-t&AOk- &- a\\2eb"`];
    const commands = ["LOGIN ada secret", ...folders.flatMap((name) => [`EXAMINE ${name}`, fetch])];
    const socket = connect(server.imapPort, "127.0.0.1");
    socket.write([...commands, "LOGOUT"].map((line) => `t ${line}\r\n`).join(""));
    const replies = (await text(socket)).replace(/ ?\\Recent/g, "");
    const found = replies.matchAll(/FETCH \(FLAGS \((.*?)\).*\r\nSubject: (\w+)/g);
    expect(Array.from(found, ([, flags, subject]) => `${subject} (${flags})`)).toEqual([
      String.raw`two (\Answered \Flagged \Seen)`,
      "ten ()",
      String.raw`old (\Seen)`,
      String.raw`summer (\Seen)`,
    ]);
  } finally {
    await server.stop();
  }
});
