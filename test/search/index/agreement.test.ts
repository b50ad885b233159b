import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Home } from "../../support/home.ts";
import { Random, seeds } from "../../support/random.ts";
import { expression, message } from "./random-mail.ts";

const FOLDERS = ["a", "b"];
const NMH = "PATH=/usr/bin/mh:/usr/lib/mh:$PATH ";
/** Longer than a directory's stamp takes to settle. */
const TICK_MS = 60;

async function indexedHome(random: Random) {
  const home = new Home(undefined, {
    ".mh_profile": "Path: Mail\nLocal-Mailbox: me@home.example\n",
  });
  for (const folder of FOLDERS) {
    for (let number = 1; number < 40; number += 2) {
      home.write(`Mail/${folder}/${number}`, message(random));
    }
  }
  await setTimeout(TICK_MS);
  await home.output("mmh index");
  return home;
}

function indexOf(home: Home) {
  const cache = join(home.path, ".cache/mmh");
  return join(
    cache,
    fs.readdirSync(cache).find((name) => name.startsWith("index-")),
  );
}

async function expectAgreement(home: Home, search: string) {
  const run = async (line: string) => {
    const { stdout, status } = await home.run(line);
    return { search, stdout, status };
  };
  const result = await run(search);
  expect(result).toEqual(await run(`${search} -noindex`));
  return result;
}

async function change(home: Home, random: Random) {
  const [folder, other] = random.chance(50) ? FOLDERS : FOLDERS.toReversed();
  const numbers = fs
    .readdirSync(join(home.path, "Mail", folder))
    .filter((name) => /^\d+$/.test(name));
  const one = `+${folder} ${random.pick(numbers)}`;
  const byNmh = random.chance(40);
  home.write("new", message(random));
  const line = random.pick([
    `rcvstore +${folder} < new`,
    `rmm ${one}`,
    `refile -src ${one} +${other}`,
    `refile -link -src ${one} +${other}`,
    `folder -pack +${folder}`,
    `sortm +${folder} -textfield ${random.pick(["subject", "from"])} -limit 0`,
    // nmh's -inplace is the one change that another folder's stamp would not show.
    `anno ${one} -component Note -text heron ${byNmh ? "-noinplace" : random.pick(["-inplace", "-noinplace", "-preserve"])}`,
    byNmh ? `mark ${one} -sequence todo` : "mmh undo",
  ]);
  const { status } = await home.run(byNmh ? NMH + line : line);
  expect(status).toBeLessThan(126);
}

test.each(seeds(3))(
  "the index alters no answer while we and nmh change the mail, seed %d",
  async (seed) => {
    const random = new Random(seed);
    const home = await indexedHome(random);
    let found = 0;
    for (let step = 0; step < 20; step++) {
      for (let count = random.between(1, 3); count > 0; count--) await change(home, random);
      if (random.chance(70)) await setTimeout(TICK_MS);
      await expectAgreement(home, "pick -all --note heron");
      await expectAgreement(home, "pick +a -all -thread last");
      for (let count = 0; count < 8; count++) {
        const manner = `${random.pick(["-raw", "-noraw"])} ${random.pick(["-regex", "-noregex"])}`;
        const { status } = await expectAgreement(home, `pick -all ${manner} ${expression(random)}`);
        if (status === 0) found++;
      }
    }
    expect(found).toBeGreaterThan(50);

    const people = () => home.output(`ali -search ${["quill", "post", "ines"][seed % 3]}`);
    const indexed = await people();
    expect(await home.output("mmh index --status")).toContain("To read: 0 messages");
    expect(
      fs.readdirSync(indexOf(home)).filter((name) => name.startsWith("segment-")).length,
    ).toBeLessThan(7);
    await home.output("mmh index --drop");
    expect(await people()).toBe(indexed);
    home.remove();
  },
);

test("no damage to any file of the index alters an answer", async () => {
  const random = new Random(1);
  const home = await indexedHome(random);
  await home.output("rmm +a 1");
  const files = fs.readdirSync(indexOf(home)).map((name) => join(indexOf(home), name));
  const originals = files.map((path) => fs.readFileSync(path));
  for (let round = 0; round < 80; round++) {
    const victim = round % files.length;
    const bytes = Buffer.from(originals[victim]);
    const at = random.between(0, bytes.length);
    random.pick([
      () => fs.writeFileSync(files[victim], bytes.subarray(0, at)),
      () => fs.writeFileSync(files[victim], bytes.fill(0, at)),
      () =>
        fs.writeFileSync(
          files[victim],
          bytes.map((byte, place) => byte ^ Number(place === at)),
        ),
      () => fs.rmSync(files[victim]),
    ])();
    const { status } = await expectAgreement(home, "pick -all -search lease -or -subject heron");
    expect(status).toBe(0);
    files.forEach((path, place) => fs.writeFileSync(path, originals[place]));
  }
  home.remove();
});
