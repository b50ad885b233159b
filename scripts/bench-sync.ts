// npm run bench:sync -- [--mail DIRECTORY] [--scale 0.1] [--runs N] [--only time|memory]
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs, promisify } from "node:util";
import { startDovecot } from "../test/peers/dovecot.ts";
import { sampleMessages, writeAttachment } from "./bench/store.ts";
import { buildExecutable } from "./bundle/executable.ts";

const DELAY_MS = 50;
const text = { type: "string" } as const;
const { values: options } = parseArgs({
  options: { mail: text, scale: text, runs: text, only: text },
});

interface Cost {
  seconds: number;
  megabytes: number;
}

export async function main(): Promise<void> {
  const scaled = (count: number): number => Math.ceil(count * Number(options.scale ?? 1));
  const samples = sampleMessages(options.mail);
  const executable = await buildExecutable();
  const top = fs.mkdtempSync(join(tmpdir(), "mmh-bench-"));
  const dovecot = await startDovecot("password");
  const delayed = await startDelay(dovecot.imapPort);
  const fill = (user: string, folders: number, each: number): string =>
    fillMaildir(dovecot.maildirOf(user), samples, folders, each);
  let homes = 0;
  const client = (
    name: "mmh" | "mbsync",
    user: string,
    port = dovecot.imapPort,
  ): (() => Promise<Cost>) => {
    const home = makeHome(join(top, String(++homes)), user, port);
    return () => measure(home, name === "mmh" ? [executable, "mhsync"] : ["mbsync", "-q", "-a"]);
  };

  try {
    if (options.only !== "memory") {
      fill("usual", 100, scaled(200));
      await client("mbsync", "usual")();
      console.log("| Work | mhsync | mbsync | Ratio |\n| --- | --: | --: | --: |");
      for (const port of [dovecot.imapPort, (delayed.address() as AddressInfo).port]) {
        const times: number[][] = [[], [], [], []];
        for (let run = 0; run < Number(options.runs ?? 3); run++) {
          const both = [client("mmh", "usual", port), client("mbsync", "usual", port)];
          for (const [index, sync] of [...both, ...both].entries())
            times[index]?.push((await sync()).seconds);
        }
        const where = port === dovecot.imapPort ? "" : `, with ${DELAY_MS} ms of delay`;
        for (const work of ["First download", "Nothing to do"]) {
          const [ours = 0, theirs = 0] = times.splice(0, 2).map(median);
          console.log(
            `| ${work}${where} | ${ours.toFixed(2)} s | ${theirs.toFixed(2)} s | ${(ours / theirs).toFixed(2)} |`,
          );
        }
      }
    }
    if (options.only !== "time") {
      console.log("\n| Mail | First download | Next run |\n| --- | --: | --: |");
      fill("spread", 100, scaled(2000));
      fill("heaped", 1, scaled(200_000));
      writeAttachment(join(fill("large", 1, 0), "cur/large:2,"), scaled(1e8));
      const labels = {
        spread: `${scaled(200_000)} messages in 100 folders`,
        heaped: "The same in one folder",
        large: `One message of ${scaled(100)} MB`,
      };
      for (const [user, label] of Object.entries(labels)) {
        const sync = client("mmh", user);
        console.log(
          `| ${label} | ${(await sync()).megabytes} MB | ${(await sync()).megabytes} MB |`,
        );
      }
    }
  } finally {
    delayed.close();
    await dovecot.stop();
    fs.rmSync(top, { recursive: true });
  }
}

function fillMaildir(
  path: string,
  samples: readonly Buffer[],
  folders: number,
  each: number,
): string {
  for (let folder = 0; folder < folders; folder++) {
    const directory = folder === 0 ? path : join(path, `.folder${folder}`);
    for (const name of ["cur", "new", "tmp"])
      fs.mkdirSync(join(directory, name), { recursive: true });
    for (let serial = folder * each; serial < (folder + 1) * each; serial++) {
      const message = samples[serial % samples.length]?.toString("latin1") ?? "";
      const own = message.replace(/^message-id: *</im, `$&${serial}x`);
      fs.writeFileSync(
        join(directory, `cur/${1e9 + serial}.bench:2,${serial % 10 ? "S" : ""}`),
        own,
        "latin1",
      );
    }
  }
  const { uid, gid } = fs.statSync(join(path, "../.."));
  execFileSync("chown", ["-R", `${uid}:${gid}`, join(path, "..")]);
  return path;
}

function makeHome(home: string, user: string, port: number): string {
  fs.mkdirSync(join(home, "Mail"), { recursive: true });
  const files = {
    ".mh_profile": `Path: Mail\nUnseen-Sequence: unseen
account-bench: -address ${user}@bench.example -imap imap://${user}@127.0.0.1:${port} -notls\n`,
    ".netrc": "machine 127.0.0.1 password password\n",
    ".mbsyncrc": `IMAPStore far\nHost 127.0.0.1\nPort ${port}\nUser ${user}\nPass password\nSSLType None\nAuthMechs LOGIN

MaildirStore near\nPath ${home}/Mail/\nInbox ${home}/Mail/INBOX\nSubFolders Verbatim

Channel all\nFar :far:\nNear :near:\nPatterns *\nCreate Near\nSyncState *\n`,
  };
  for (const [name, content] of Object.entries(files))
    fs.writeFileSync(join(home, name), content, { mode: 0o600 });
  return home;
}

async function measure(home: string, command: string[]): Promise<Cost> {
  // Neither is to pay for what the other left unwritten.
  execFileSync("sync");
  const env = { PATH: process.env.PATH, HOME: home, XDG_CACHE_HOME: join(home, "../cache") };
  const start = performance.now();
  const { stderr } = await promisify(execFile)("/usr/bin/time", ["-f", "%M", ...command], { env });
  const kilobytes = Number(stderr.trim().split("\n").at(-1));
  return { seconds: (performance.now() - start) / 1000, megabytes: Math.round(kilobytes / 1024) };
}

/** A proxy that makes each round trip longer by DELAY_MS. */
async function startDelay(port: number): Promise<Server> {
  const pass = (from: Socket, to: Socket): void => {
    from.setNoDelay().on("error", () => to.destroy());
    from.on("data", (bytes) => setTimeout(() => to.write(bytes), DELAY_MS / 2));
    from.on("end", () => setTimeout(() => to.end(), DELAY_MS / 2));
  };
  const server = createServer((client) => {
    const upstream = connect(port, "127.0.0.1");
    pass(client, upstream);
    pass(upstream, client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

function median(times: number[]): number | undefined {
  return times.sort((a, b) => a - b)[times.length >> 1];
}
