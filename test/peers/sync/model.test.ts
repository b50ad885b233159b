import { spawnSync } from "node:child_process";
import { SOURCE } from "../../support/home.ts";
import { Random, seeds } from "../../support/random.ts";
import { type Extension, mail, subjectOf, withDovecot } from "./setting.ts";

const newUser = withDovecot();
const FOLDERS = { inbox: "INBOX", One: "One", Two: "Two", Trash: "Trash" };
const EXTENSIONS: Extension[] = ["MOVE", "UIDPLUS", "CONDSTORE", "LIST-STATUS", "LITERAL+"];
const ROUNDS = 6;

test.each(seeds(12))(
  "both sides converge, and nothing is lost or doubled: seed %i",
  async (seed) => {
    const random = new Random(seed);
    const hidden = random.some(EXTENSIONS, 30);
    const { home, phone, relay, local, here, there, sync } = await newUser({
      hidden,
      program: SOURCE,
    });
    await phone.ask("CREATE One");
    await phone.ask("CREATE Two");
    await sync();
    const log = [`without ${hidden.join()}`];
    /** The messages that must be there in the end, and those of them that must be flagged. */
    const [alive, flagged, unflagged] = [new Set<string>(), new Set<string>(), new Set<string>()];
    const folders = Object.keys(FOLDERS);
    /** What the server had outside its trash when the round began. */
    const outside = new Set<string>();
    let count = 0;

    async function actHere() {
      const [folder, other] = [random.pick(folders), random.pick(folders.slice(0, 3))];
      const messages = local(folder);
      if (messages.length === 0 || random.chance(15)) {
        alive.add(`m${++count}`);
        home.write("new", mail(`m${count}`));
        return `rcvstore +${other} < new`;
      }
      const { number, text } = random.pick(messages);
      const subject = subjectOf(text);
      const free = (local(other).at(-1)?.number ?? 0) + 50;
      return random.pick([
        () => `refile -src +${folder} ${number} +${other}`,
        () => (unflagged.add(subject), `/usr/bin/mh/refile -src +${folder} ${number} +${other}`),
        () => (unflagged.add(subject), `mv Mail/${folder}/${number} Mail/${other}/${free}`),
        () => (
          folder === "Trash" || !outside.has(subject)
            ? alive.delete(subject)
            : unflagged.add(subject),
          `rmm +${folder} ${number}`
        ),
        () => (flagged.add(subject), `mark +${folder} ${number} -sequence flagged`),
        () => (
          unflagged.add(subject),
          `mark +${folder} ${number} -sequence flagged -sequence unseen -add`
        ),
        () => `show +${folder} ${number}`,
        () => `folder +${folder} -pack`,
        () => `anno +${folder} ${number} -component Note -text x`,
      ])();
    }

    async function actThere() {
      const [mailbox, other] = [0, 1].map(() => FOLDERS[random.pick(folders)]);
      const messages = (await phone.list(mailbox)).filter(
        ({ flags }) => !flags.includes("\\Deleted"),
      );
      if (messages.length === 0 || random.chance(25)) {
        alive.add(`m${++count}`);
        await phone.append(mailbox, mail(`m${count}`));
        return `m${count} comes to ${mailbox}`;
      }
      const { uid, text } = random.pick(messages);
      const subject = subjectOf(text);
      const commands = random.pick([
        () => [`MOVE ${uid} ${other}`],
        () => [`MOVE ${uid} ${other}`],
        () => (flagged.add(subject), [`STORE ${uid} +FLAGS (\\Flagged)`]),
        () => (unflagged.add(subject), [`STORE ${uid} -FLAGS (\\Flagged \\Seen)`]),
        () => [`STORE ${uid} +FLAGS (\\Seen)`],
        () => (alive.delete(subject), [`STORE ${uid} +FLAGS (\\Deleted)`, `EXPUNGE ${uid}`]),
      ])();
      if (other === "Trash") outside.delete(subject);
      for (const command of commands) await phone.ask(`UID ${command}`);
      return `${mailbox}: ${subject}: ${commands.join()}`;
    }

    /** After so many packets either way, the line is cut for good, or the process is killed. */
    async function brokenSync(kills: boolean) {
      let left = random.between(3, 30);
      relay.toClient = relay.toServer = (text) => {
        if (--left === 0 && kills) {
          const pid = Number(home.read("pid"));
          setTimeout(() => spawnSync("sh", ["-c", `kill -9 ${pid}`]), random.between(0, 20));
        }
        return left > 0 || kills ? text : undefined;
      };
      const { stderr } = await home.run(
        kills ? "echo $$ >pid; exec mhsync -confirm" : "mhsync -confirm",
      );
      relay.toClient = relay.toServer = (text) => text;
      await new Promise((settled) => setTimeout(settled, 150));
      return `${kills ? "killed" : "cut"} ${stderr}`;
    }

    for (let round = 0; round < ROUNDS; round++) {
      outside.clear();
      for (const mailbox of ["INBOX", "One", "Two"]) {
        for (const { text } of await phone.list(mailbox)) outside.add(subjectOf(text));
      }
      for (let steps = random.between(2, 8); steps > 0; steps--) {
        log.push(await (random.chance(50) ? actHere() : actThere()));
        if (/^[a-z/]+ [-+M]/.test(log.at(-1))) await home.output(log.at(-1));
      }
      const isBroken = random.chance(60);
      if (isBroken) log.push(await brokenSync(random.chance(40)));
      // Between a COPY and its deletion the server has two messages, and a user may then file both.
      if (!isBroken || hidden.includes("MOVE") || random.chance(40))
        log.push(await home.output("mhsync -confirm -verbose"));
    }
    log.push(await home.output("mhsync -confirm -verbose"));

    const all: string[] = [];
    for (const [folder, mailbox] of Object.entries(FOLDERS)) {
      const theirs = (await there(mailbox)).sort();
      expect({ log, folder, mail: here(folder).sort() }).toEqual({ log, folder, mail: theirs });
      all.push(...theirs);
    }
    const subjects = all.map((line) => line.split(" ")[0]);
    const faults = {
      lost: [...alive].filter((subject) => !subjects.includes(subject)),
      doubled: subjects.filter((subject, index) => subjects.indexOf(subject) !== index),
      unflagged: all.filter(
        (line, index) =>
          flagged.has(subjects[index]) &&
          !unflagged.has(subjects[index]) &&
          !line.includes("Flagged"),
      ),
      unsettled: await home.output("mhsync -json"),
    };
    const isSound = Object.values(faults).every(({ length }) => length === 0);
    expect(isSound ? "" : `${log.join("\n")}\n${JSON.stringify(faults)}`).toBe("");
  },
);
