/** The listings that nmh and mmh ship, put together from their columns, and our scan.modern. */
import { type Dialect, perDialect } from "../../profile/dialect.ts";

const CUR = "%<(cur)+%| %>";
const REPLIED = "%<{replied}-%| %>";
const MARKS = `%4(msg)${CUR}${REPLIED}`;
const MARKS_WITH_UNSEEN = `%4(msg)${CUR}%<(unseen)U%| %>${REPLIED}`;
const FULL_NUMBER = "%(void(msg))%<(gt 9999)%(msg)%|%4(msg)%>";

const DAY = "%02(mday{date})";
const MONTH_DAY = `%02(mon{date})/${DAY}`;
const ISO_DAY = `%4(year{date})-%02(mon{date})-${DAY}`;
const SHORT_YEAR = "%(void(year{date}))%02(modulo 100)";
const TIME = "%02(hour{date}):%02(min{date})";
const UNDATED = "%<{date} %|*%>";

const SUBJECT = "%(decode{subject})";
const TRIMMED_SUBJECT = "%(putstr(trim(decode{subject})))";

const SECONDS = { minute: 60, hour: 3600, day: 86_400, week: 604_800, halfYear: 15_768_000 };

/** The text for the first limit that the message's age is over, or else `newest`. */
function byAge(older: [seconds: number, text: string][], newest: string): string {
  const branches = older.map(([seconds, text]) => `(gt ${seconds})${text}`).join("%?");
  return `%(void(rclock{date}))%<${branches}%|${newest}%>`;
}

/** The sender or, after `label`, the recipient of the user's own message. */
function correspondent(name: (field: string) => string, label = "To:", columns = 17): string {
  const recipient = `${label}%${columns - label.length}${name("to")}`;
  return `%<(mymbox{from})%<{to}${recipient}%>%>%<(zero)%${columns}${name("from")}%>`;
}

const undecodedName = (field: string): string => `(friendly{${field}})`;
const decodedName = (field: string): string => `(decode${undecodedName(field)})`;
const unquotedName = (field: string): string => `(unquote${decodedName(field)})`;

function style(condition: string, ...codes: string[]): string {
  return `%<(${condition})${codes.map((code) => `%(zputlit(${code}))`).join("")}%>`;
}

/** The forms that both have. They differ in quoting names, and in showing the body. */
function sharedForms(
  name: (field: string) => string,
  body: (closer: string) => string,
): Record<string, string> & { "scan.nmh": string } {
  const rest = (closer: string): string =>
    `${correspondent(name)}  %(tree)${SUBJECT}${body(closer)}`;
  const age = byAge(
    [
      [SECONDS.halfYear, `%03(month{date})${SHORT_YEAR}`],
      [SECONDS.week, `${DAY}%03(month{date})`],
      [SECONDS.day, " %(day{date}) "],
    ],
    TIME,
  );
  return {
    "scan.nmh": MARKS + MONTH_DAY + UNDATED + rest(">>"),
    "scan.MMDDYY": `${MARKS}${MONTH_DAY}/${SHORT_YEAR}${UNDATED}${rest(">>")}`,
    "scan.YYYYMMDD": MARKS + ISO_DAY + UNDATED + rest(">>"),
    "scan.unseen": MARKS_WITH_UNSEEN + MONTH_DAY + UNDATED + rest(">>"),
    "scan.size": `${MARKS}${MONTH_DAY}${UNDATED}%5(size) ${rest("")}`,
    "scan.time": `${MARKS}${MONTH_DAY} ${TIME}%3(tzone{date})${UNDATED}${rest("")}`,
    "scan.timely": MARKS + age + UNDATED + rest(""),
    "scan.nomime": `${MARKS}${MONTH_DAY}${UNDATED}${correspondent(undecodedName)}  %(tree)%{subject}${body(">>")}`,
    "scan.mailx": [
      "%<(cur)>%| %>%<{status} %|N%>%<{replied}R%| %>%4(msg)",
      correspondent(name, "To: "),
      `%3(day{date}) %3(month{date}) ${DAY} ${TIME} %(tree)${SUBJECT}`,
    ].join(" "),
  };
}

function modernForm(): string {
  const ago = (unit: number, letter: string): string => `%6(divide ${unit})${letter}`;
  const age = byAge(
    [
      [SECONDS.halfYear, "%4(year{date})-%02(mon{date})"],
      [SECONDS.week, ` %(month{date}) ${DAY}`],
      [SECONDS.day - 1, ago(SECONDS.day, "d")],
      [SECONDS.hour - 1, ago(SECONDS.hour, "h")],
      [SECONDS.minute - 1, ago(SECONDS.minute, "m")],
      [-SECONDS.day, "    now"],
    ],
    "%4(year{date})-%02(mon{date})",
  );
  const plain = style("styled", "resetterm");
  const usual = `${plain}%<(unseen)${style("styled", "bold")}%>`;
  const colored = (color: string, text: string): string =>
    style("styled", `fgcolor ${color}`) + text + usual;
  return [
    usual + FULL_NUMBER + CUR,
    colored(
      "yellow",
      "%<(unseen)U%| %>%<{replied}-%?(sequence replied)-%| %>%<(attachments)@%| %>",
    ),
    colored("red", "%<(sequence flagged)!%| %>"),
    colored("blue", `%(void(clock{date}))%<(eq -1)      ?%|${age}%>  `),
    colored("green", `${correspondent(unquotedName, "To: ", 20)}  `),
    `%(tree)${TRIMMED_SUBJECT}${plain}`,
    // A preview means reading the body, so it is not asked for where it would not show.
    `%(void(charleft))%<(gt 8)%<(preview)${style("styled", "fgcolor cyan")}  %(preview)%>%>${plain}`,
  ].join("");
}

function bodyStart(closer: string): string {
  return `%<{body}<<%{body}${closer}%>`;
}

function nmhForms(): Record<string, string> {
  const shared = sharedForms(unquotedName, bodyStart);
  const usual = shared["scan.nmh"];
  const colorOr = (condition: string, color: string, otherwise: string): string =>
    `%<(${condition})%<(hascolor)%(zputlit(fgcolor ${color}))%|%(zputlit(${otherwise}))%>%>`;
  return {
    ...shared,
    "scan.default": usual,
    "scan.curses": `${colorOr("cur", "red", "standout")}${colorOr("unseen", "green", "bold")}${usual}%(zputlit(resetterm))`,
    "scan.highlighted": `${style("cur", "lit \x1b[33;40m")}${style("unseen", "lit \x1b[36;40m")}${usual}%(zputlit(lit \x1b[m))`,
    "scan.modern": modernForm(),
  };
}

const MMH_DEFAULT = `${MARKS}${ISO_DAY} ${TIME}  ${correspondent(decodedName)}  %(tree)${TRIMMED_SUBJECT}`;

function mmhForms(): Record<string, string> {
  return {
    ...sharedForms(decodedName, () => ""),
    "scan.default": MMH_DEFAULT,
    "scan.meillo": [
      `%(date2local{date})${ISO_DAY} ${TIME}`,
      `%<(unseen)u%| %>%<{replied}r%| %>%<{forwarded}f%| %>${FULL_NUMBER}`,
      "%<(cur)*%| %>",
      `${correspondent(decodedName, "-> ", 20)} `,
      "%(void(size))%4(divide 1024)%<{mime-version} %|~%>",
      `%(tree)${TRIMMED_SUBJECT}`,
    ].join(" "),
    "pick.default": "%(msg)",
  };
}

/** The listing when no form is named. Unlike nmh's scan.default, it leaves the quotes on a name. */
export const usualListing = perDialect({
  nmh: `${sharedForms(decodedName, bodyStart)["scan.nmh"]}\n`,
  mmh: `${MMH_DEFAULT}\n`,
});

/** Each ends its line, as a file would. */
function ended(forms: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(forms).map(([name, text]) => [name, `${text}\n`]));
}

const formsOf = perDialect({ nmh: nmhForms, mmh: mmhForms });

export function scanForms(dialect: Dialect): Record<string, string> {
  return ended(formsOf(dialect)());
}
