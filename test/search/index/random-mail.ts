/** Mail and expressions from one small stock of words, so that searches both hit and miss. */
import type { Random } from "../../support/random.ts";

const WORDS = [
  ..."lease renewal release heron Kernel KERNELS e-mail x86_64 a of don't".split(" "),
  ...[
    "résumé",
    "re\u0301sume\u0301",
    "Straße",
    "ΟΔΟΣ",
    "οδός",
    "Привет",
    "İstanbul",
    "ﬁne",
    "Acme™",
  ],
  ...["東京の会議室", "iPhoneを", "がいぎ", "회의를", "काम", "ภาษาไทย", "co\u00adop", "[PATCH]"],
];
const PEOPLE = [
  "Ada Quill <ada@post.example>",
  "bo@post.example",
  "me@home.example",
  "Inés <i@x.example>",
];

function text(random: Random, count: number) {
  const gaps = [" ", " ", " ", ", ", "\n", " \n", ""];
  return Array.from({ length: count }, () => random.pick(WORDS) + random.pick(gaps)).join("");
}

function base64(bytes: Buffer) {
  return bytes.toString("base64").replace(/.{76}/g, "$&\n");
}

function quoted(plain: string) {
  const escaped = Buffer.from(plain)
    .toString("latin1")
    .replace(/[=\x80-\xff]/g, (byte) => `=${byte.charCodeAt(0).toString(16)}`);
  return escaped.replace(/(?<=[g-z]{2})(?=[g-z])/g, "=\n");
}

function part(random: Random, depth: number): string {
  const words = text(random, random.between(0, 5));
  const labelled = (type: string, encoding: string, body: string) =>
    `Content-Type: ${type}\nContent-Transfer-Encoding: ${encoding}\n\n${body}\n`;
  const boundary = `b${depth}`;
  const inner = () => `--${boundary}\n${part(random, depth + 1)}`;
  const attachment = `${"AAAA".repeat(random.pick([10, 600]))}heronAAA`;
  return random.pick([
    () => `\n${words}\n`,
    () => labelled("text/plain; charset=utf-8", "quoted-printable", quoted(words)),
    () => labelled("text/plain; charset=utf-16le", "base64", base64(Buffer.from(words, "utf16le"))),
    () => labelled("text/plain; charset=koi8-r; format=flowed; delsp=yes", "8bit", words),
    () =>
      labelled(
        "text/html",
        "8bit",
        `<p>${words.replace(/le/g, "<b>l</b>e").replace(/é/g, "&eacute;")}`,
      ),
    () =>
      labelled(
        `application/pdf; name="${random.pick(WORDS)}.pdf"`,
        "base64",
        base64(Buffer.from(attachment, "base64")),
      ),
    () => (depth > 1 ? "\n" : labelled("message/rfc822", "8bit", message(random, depth + 1))),
    () =>
      depth > 1
        ? "\n"
        : labelled(
            `multipart/mixed; boundary=${boundary}`,
            "8bit",
            `${inner()}${inner()}--${boundary}--`,
          ),
  ])();
}

export function message(random: Random, depth = 0): string {
  const subject = text(random, 2).replaceAll("\n", "\n ").trim();
  const id = () => `<${random.between(1, 25)}@post.example>`;
  const fields = [
    `From: ${random.pick(PEOPLE)}`,
    `To: ${random.pick(PEOPLE)},\n ${random.pick(PEOPLE)}`,
    `Subject: ${random.chance(50) ? subject : `=?utf-8?B?${Buffer.from(subject).toString("base64")}?=`}`,
    `Date: ${random.between(1, 9)} Jul 2024 10:00 ${random.pick(["+0000", "-0800", "", "x y z"])}`,
    `Message-ID: ${id()}`,
    `In-Reply-To: ${id()}`,
    `Note: ${random.pick(WORDS)}`,
  ];
  const whole = [...random.some(fields, 80), part(random, depth)].join("\n");
  return depth === 0 && random.chance(10) ? whole.replaceAll("\n", "\r\n") : whole;
}

/** Part of a word or two, perhaps in another case or normal form. */
function piece(random: Random) {
  const letters = [
    ...text(random, random.pick([1, 1, 2]))
      .replace(/[\n'[]/g, " ")
      .trim(),
  ];
  const cut = letters.slice(random.pick([0, 0, 1, 2]), random.pick([99, 99, -1, 4])).join("");
  return random.pick([cut, cut, cut.toLowerCase(), cut.toUpperCase(), cut.normalize("NFD")]) || "e";
}

function pattern(random: Random) {
  const [a, b] = [piece(random), piece(random)];
  return random.pick([
    a,
    a,
    a,
    `^${a}`,
    `${a}$`,
    `${a}.*${b}`,
    `${a}*`,
    `[a-z]${a}`,
    `(${a}|${b})`,
    `(?!${a})${b}`,
    `(${a})?${b}`,
  ]);
}

export function expression(random: Random, depth = 0): string {
  const inner = () => `-lbrace ${expression(random, depth + 1)} -rbrace`;
  const word = () => random.pick(WORDS).replace("'", " ");
  const tests = [
    () => `-search '${pattern(random)}'`,
    () => `-search '${pattern(random)}'`,
    () => `${random.pick(["-subject", "--note", "--Subject", "-attachment"])} '${pattern(random)}'`,
    () => `${random.pick(["-from", "-to"])} '${random.pick(["ada", "a@post", "inés", "QUILL"])}'`,
    () =>
      `-words '${random.pick([word(), `${word()} ${word()}`, `"${word()} ${word()}"`, piece(random)])}'`,
    () => `${random.pick(["-after", "-before"])} '${random.between(1, 9)} Jul 2024 10:00'`,
  ];
  const operators = [
    () => `${inner()} -and ${inner()}`,
    () => `${inner()} -or ${inner()}`,
    () => `-not ${inner()}`,
  ];
  return random.pick(depth < 2 ? [...tests, ...operators] : tests)();
}
