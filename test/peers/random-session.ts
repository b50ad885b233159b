/** Random stores, and random command lines to run on them. */
import type { Dialect } from "../../src/profile/dialect.ts";
import type { Random } from "../support/random.ts";
import { inDialect } from "../support/transcript.ts";

const FOLDERS = ["inbox", "work", "work/old", "lists", "lists/mh", "a-longer-name"];
const SEQUENCES = ["todo", "u", "keep"];

const SUBJECTS = ["tea", "Re: tea", "Lunch", "RE: re: lunch!", "keys"];
const SEPARATOR = "From ada@example.org Mon Jul  1 10:00:00 2024";

function randomDate(random: Random) {
  return `${random.between(1, 9)} Jul 2024 1${random.between(0, 2)}:00 ${random.pick(["+0000", "+0200"])}`;
}

function randomMessage(random: Random, body: string) {
  const from = random.pick(["ada", "bo"]);
  return `From: ${from}@example.org\nDate: ${randomDate(random)}\nSubject: ${random.pick(SUBJECTS)}\n\n${body}\n`;
}

export function randomStore(random: Random, dialect: Dialect) {
  const settings = [
    "Unseen-Sequence: u",
    "Previous-Sequence: pseq",
    "Sequence-Negation: !",
    "Flist-Order: work* * inbox",
    "Inbox: lists",
  ];
  const files = {
    ".mh_profile": ["Path: Mail", ...random.some(settings, 40), ""].join("\n"),
    "Mail/context": "Current-Folder: inbox\n",
    letter: randomMessage(random, "letter"),
    box: ["one", "two"].map((body) => `${SEPARATOR}\n${randomMessage(random, body)}\n`).join(""),
  };
  for (const folder of ["inbox", ...random.some(FOLDERS.slice(1), 70)]) {
    const candidates = Array.from(
      { length: random.pick([5, 12, 30, 110]) },
      (_, index) => index + 1,
    );
    const numbers = random.some(candidates, random.pick([0, 10, 40, 40, 70, 100]));
    const marks = random
      .some(SEQUENCES, 60)
      .map((name) => [name, random.some(numbers, 40)] as const);
    const lines = [["cur", random.some([random.pick(candidates)], 80)] as const, ...marks]
      .filter(([, members]) => members.length > 0)
      .map(([name, members]) => `${name}: ${members.join(" ")}\n`);

    files[`Mail/${folder}/`] = "";
    for (const number of numbers)
      files[`Mail/${folder}/${number}`] = randomMessage(random, `${folder} ${number}`);
    if (lines.length > 0) files[`Mail/${folder}/.mh_sequences`] = lines.join("");
    if (random.chance(15)) files[`Mail/${folder}/notes`] = "";
  }
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => inDialect([dialect.name], name, text)),
  );
}

export function randomCommand(random: Random, dialect: Dialect) {
  const { first, prev, cur, next, last, all, new: beyond } = dialect.reservedNames;
  const isNmh = dialect.name === "nmh";
  const maybe = (percent: number, word: string) => (random.chance(percent) ? word : "");
  const some = (words: string, percent = 20) => random.some(words.split(","), percent).join(" ");
  const nmhOnly = (words: string) => (isNmh ? some(words) : "");

  const folder = () => `+${random.pick([...FOLDERS, "fresh"])}`;
  const sequence = () => random.pick(SEQUENCES);
  const point = () => random.pick([first, last, cur, next, prev, `${random.between(1, 14)}`]);
  const count = () =>
    `${isNmh ? random.pick([":", ":", "="]) : ":"}${random.pick(["", "-", "+"])}${random.between(1, 4)}`;
  const list = () =>
    random.pick([
      point,
      point,
      () => `${point()}-${point()}`,
      () => point() + count(),
      () => maybe(20, "!") + sequence() + maybe(40, count()),
      () => `${sequence()}:${random.pick([first, last, next, prev])}`,
      () => maybe(30, all),
    ])();
  const lists = () => `${list()} ${maybe(20, list())}`;

  const folderSwitches = "-all,-fast,-pack,-verbose,-recurse,-total,-nototal";
  const markAction = () => random.pick(["", "-add", "-delete", "-list"]);
  // mmh's -not is broken.
  const test = () =>
    maybe(isNmh ? 20 : 0, "-not ") +
    random.pick([
      "-from ada",
      "-subject tea",
      "-subject Lunch",
      "--date 12:",
      `-after '${randomDate(random)}'`,
      `-before '${randomDate(random)}'`,
    ]);
  const commands = [
    () => `folder ${maybe(60, folder())} ${maybe(40, point())} ${some("-nocreate,-pack", 10)}`,
    () => `folder ${maybe(30, folder())} ${some(folderSwitches)} ${nmhOnly("-header,-noheader")}`,
    () => `folders ${maybe(20, folder())} ${some(folderSwitches, 15)}`,
    () =>
      `folder ${random.pick([`-push ${folder()}`, "-push", "-pop", "-list"])} ${some("-nolist,-print")}`,
    () =>
      `${random.pick(["flist", "flists"])} ${maybe(30, folder())} ${some("-sequence todo,-sequence u,-recurse,-noshowzero,-alpha,-fast", 40)}`,
    () =>
      `mark ${maybe(20, folder())} ${lists()} -sequence ${maybe(10, cur) || sequence()} ${markAction()} ${some("-zero,-nopublic,-public")}`,
    () => `mark -list ${maybe(30, list())} ${nmhOnly("-noempty,-norange")}`,
    () => `mhpath ${maybe(30, folder())} ${lists()} ${maybe(15, beyond)}`,
    () =>
      `mhparam ${some("-components,-all,path,context,Current-Folder,unseen-sequence,nothing", 30)}`,
    () =>
      `${random.pick(["new", "fnext", "fprev"])} ${some("u,todo", 60).replace("u todo", "todo u")}`,
    () =>
      `refile ${lists()} ${folder()} ${maybe(15, folder())} ${maybe(20, `-src ${folder()}`)} ${some("-link")} ${nmhOnly("-preserve,-retainsequences,-unlink")}`,
    () => `rmm ${maybe(20, folder())} ${lists()} ${some("-unlink")}`,
    () =>
      `pick ${maybe(20, folder())} ${maybe(40, list())} ${test()} ${maybe(40, `${random.pick(["-and", "-or"])} ${test()}`)} ${maybe(50, `-sequence ${sequence()}`)} ${some("-nozero,-list,-nopublic")}`,
    // The peers may lose cur in a sort, so it is set afresh.
    () =>
      `sortm ${maybe(20, folder())} ${maybe(40, list())} ${some("-textfield subject,-verbose", 50)} ${maybe(30, `-limit ${random.between(0, 3)}`)} && folder ${first}`,
    () =>
      `anno ${lists()} -component Note ${random.pick(["-nodate -text done", "-nodate -text late -append", "-delete", "-list"])}`,
    () => `inc ${maybe(40, folder())} -file box ${some("-nochangecur")}`,
    () =>
      `rcvstore ${maybe(40, folder())} ${some(`-nounseen,-zero,-sequence ${sequence()}`, 40)} < letter`,
    () => `unseen ${sequence()}`,
    () => (random.chance(25) ? `rmf ${folder()}` : "folder"),
  ];
  return random.pick(commands)().replace(/ +/g, " ").trim();
}
