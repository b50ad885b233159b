import { perDialect } from "../../profile/dialect.ts";

const BLANK_LINE = ":";

function form(...lines: (string | string[])[]): string {
  return `${lines.flat().join("\n")}\n`;
}

function formatted(format: string, ...names: string[]): string[] {
  return names.map((name) => `${name}:formatfield="${format}"`);
}

/** The date in the given style, or as it was written if it cannot be read. */
function date(style: "pretty" | "tws"): string[] {
  return formatted(`%<(nodate{text})%{text}%|%(${style}{text})%>`, "Date");
}

const ON_SCREEN = 'compwidth=9,leftadjust,overflowoffset=5,overflowtext="***"';
const NO_PLUMBING = [
  "ignores=received,message-id,msgid",
  "ignores=content-id,content-type,content-transfer-encoding",
];
const EXTRAS = [BLANK_LINE, "extras:nocomponent", BLANK_LINE];
const SHOWN_BODY = 'body:nocomponent,noleftadjust,overflowoffset=0,overflowtext=""';
const QUOTED_BODY = 'body:component="> ",overflowoffset=0,overflowtext="> "';
const ATTRIBUTION = 'from:formatfield="%(unquote(decode(friendly{text}))) writes:",nocomponent';
const BODY_ALONE = form("width=10000", "body:overflowoffset=0,nocomponent");

function forwarding(...names: string[]): string {
  return form(
    "compwidth=9,compress,leftadjust,overflowoffset=10,width=80",
    date("tws"),
    names.map((name) => `${name}:`),
    BLANK_LINE,
    "body:nocomponent,nocompress,noleftadjust,overflowoffset=0",
  );
}

const DAY = "%(day{text}), %(mday{text}) %(month{text}) %(year{text})";
const MODERN_REPLY = form(
  "nowrap",
  `date:formatfield="%<(nodate{text})%|On ${DAY}, %>",nocomponent,nonewline`,
  'from:formatfield="%<(pers{text})%(unquote(decode))%|%(addr{text})%> ",nocomponent,nonewline',
  ":wrote:",
  'body:component="> "',
);
const MODERN_FORWARD = form(
  "compwidth=9,compress,leftadjust,nowrap",
  date("tws"),
  formatted("%(decode{text})", "From", "To", "Cc", "Subject"),
  BLANK_LINE,
  "body:nocomponent,nocompress,noleftadjust",
);

const NAMES = "%(unquote(decode{text}))";
const NMH_HEADER = [
  ON_SCREEN,
  ...NO_PLUMBING,
  ...formatted(NAMES, "Resent-To", "Resent-cc", "Resent-From"),
  ...date("pretty"),
  ...formatted(NAMES, "To", "cc", "From"),
  "Subject:decode",
  ...EXTRAS,
];

function mmhHeader(format: string): string[] {
  return [ON_SCREEN, ...date("pretty"), ...formatted(format, "From", "To", "Cc", "Subject")];
}

/** The lines that mhshow puts before a message and a part. These two are mh-formats. */
const HEADING = "[ Message %{folder}%<{folder}:%>%(msg) ]";
const TITLE = "%<{description}%{description}%?{cdispo-filename}%{cdispo-filename}%|%{ctype-name}%>";
const MARKER = `[ part %{part} - %{content-type} - ${TITLE}  %(kilo(size))B %<(unseen)(suppressed)%> ]`;

export const mhlForms = perDialect<Record<string, string>>({
  nmh: {
    "mhl.body": BODY_ALONE,
    "mhl.digest": forwarding("From", "Subject"),
    "mhl.format": form(BLANK_LINE, NMH_HEADER, SHOWN_BODY),
    "mhl.forward": forwarding("From", "To", "cc", "Subject"),
    "mhl.forward.modern": MODERN_FORWARD,
    "mhl.headers": form(NMH_HEADER),
    "mhl.reply": form(ATTRIBUTION, QUOTED_BODY),
    "mhl.reply.modern": MODERN_REPLY,
    "mhl.replywithoutbody": form(ATTRIBUTION),
    "mhshow.header": HEADING,
    "mhshow.marker": MARKER,
  },
  mmh: {
    "mhl.body": BODY_ALONE,
    "mhl.format": form(BLANK_LINE, NO_PLUMBING, mmhHeader("%(decode{text})"), EXTRAS, SHOWN_BODY),
    "mhl.forward": forwarding("From", "To", "Cc", "Subject"),
    "mhl.headers": form(mmhHeader("%(putstr(trim(decode{text})))"), BLANK_LINE),
    "mhl.reply": form(QUOTED_BODY),
    "mhl.whatnow2": form("ignores=mmh-*", "extras:raw", BLANK_LINE, "body:raw"),
  },
});
