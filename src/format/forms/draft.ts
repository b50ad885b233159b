/** The forms from which drafts start. Each piece is whole lines of the format language. */
import { perDialect } from "../../profile/dialect.ts";

const DASHES = "--------\n";
const REFERENCES = "%<{references}%(trim)%(putstr) %>%(putstr(trim{message-id}))";

/** Writes the addresses in `str` as a field. */
type Put = (label: string) => string;
const put: Put = (label) => `%(void(width))%(putaddr ${label})\n`;
const putDecoded: Put = (label) => `%(void(decode))${put(label)}`;

/** Gathers into `str` the addresses of each argument, such as `{to}`. */
function gather(...sources: string[]): string {
  return `%(lit)${sources.map((source) => `%(formataddr${source})`).join("")}`;
}

/** An argument that is the first of these components that the message has. */
function firstOf(...names: string[]): string {
  return ` %<${names.map((name) => `{${name}}`).join("%?")}%>`;
}

function ifAny(then: string, otherwise = ""): string {
  return `%<(nonnull)${then}%|${otherwise}%>`;
}

/** A field with the addresses that a switch gave. Without any it is `otherwise`: by default, blank. */
function offered(component: string, label: string, otherwise = `${label.trimEnd()}\n`): string {
  return `%<{${component}}${put(label)}%|${otherwise}%>`;
}

function own(label: string): string {
  return `%(void(localmbox))${put(label)}`;
}

function fcc(folder: string): string {
  return `Fcc: %<{fcc}%(putstr)%|${folder}%>\n`;
}

/** How the replies of the two dialects differ. */
interface ReplyStyle {
  put: Put;
  /** Prints `str` as free text. */
  text: string;
  from: string;
  cc: string;
  me: string;
  folder: string;
  opening: string;
}

function reply({ put, from, cc, me }: ReplyStyle): string {
  const author = firstOf("from", "apparently-from");
  const others = ["{resent-to}", "{prev-resent-to}", "{x-to}", "{apparently-to}"];
  const copies = ["{to}", "{cc}", "{x-cc}", "{resent-cc}", "{prev-resent-cc}", me];
  return from + gather("{reply-to}", author, ...others) + put("To: ") + gather(...copies) + put(cc);
}

/** To where the author asks that follow-ups go, or else to the author and all who were told. */
function groupReply({ put, cc, me }: ReplyStyle, afterFollowUp = ""): string {
  const author = firstOf("mail-reply-to", "reply-to", "from", "sender", "return-path");
  const everyone =
    gather(author) + ifAny(put("To: ")) + gather("{to}", "{cc}", me) + ifAny(put(cc));
  return gather("{mail-followup-to}") + ifAny(put("To: ") + afterFollowUp, everyone);
}

/** All that follows the addresses of a reply. */
function replyEnd({ text, folder, opening }: ReplyStyle): string {
  return [
    fcc(folder),
    `Subject: %<{subject}Re: ${text}%>\n`,
    `%<{message-id}In-reply-to: %(putstr)\nReferences: ${REFERENCES}\n%>`,
    `Comments: In-reply-to %(void${firstOf("from", "apparently-from", "sender")})${text}\n`,
    '   message dated "%<(nodate{date})%{date}%|%(tws{date})%>."\n',
    DASHES,
    opening,
  ].join("");
}

/** The forms of the modern style, which leave the attribution to the filter. */
function modernReplies(folder: string): Record<string, string> {
  const style = { ...NMH_REPLY, cc: "Cc: " };
  const author = firstOf("mail-reply-to", "reply-to", "from", "sender", "return-path");
  const copies = gather("{to}", "{cc}", style.me) + put(style.cc);
  const end = [
    fcc(folder),
    `Subject: Re: %<{subject}${style.text}%>\n`,
    `%<{message-id}In-Reply-To: ${style.text}\nReferences: ${REFERENCES}\n%>`,
    DASHES,
  ].join("");
  return {
    "replcomps.modern": style.from + gather(author) + put("To: ") + copies + end,
    "replgroupcomps.modern": style.from + groupReply(style) + end,
  };
}

function resentTo(put: Put): string {
  return gather("{addresses}") + ifAny(put("Resent-To: "));
}

const NMH_REPLY: ReplyStyle = {
  put,
  text: "%(trim)%(putstr)",
  from: own("From: "),
  cc: "cc: ",
  me: "(localmbox)",
  folder: "+outbox",
  opening: "",
};

const MMH_REPLY: ReplyStyle = {
  put: putDecoded,
  text: "%(putstr(trim(decode)))",
  from: "",
  cc: "Cc: ",
  me: "(me)",
  folder: "+sent",
  opening:
    "[%4(year{date})-%02(mon{date})-%02(mday{date}) %02(hour{date}):%02(min{date})] %(decode{from})\n>\n",
};

/** From, To and cc as the switches give them, by way of components that start with `component`. */
function addressed(component: string, label = ""): string {
  return (
    offered(`${component}from`, `${label}From: `, own(`${label}From: `)) +
    offered(`${component}to`, `${label}To: `) +
    offered(`${component}cc`, `${label}cc: `)
  );
}

const DIGEST_LIST = "To:       %{digest} Distribution: dist-%{digest};\n";
const DIGEST_TITLE = "%{digest} Digest V%(cur) #%(msg)";
const MMH_BLANK = `To:\nCc:\nFcc: +sent\nSubject:\n${DASHES}`;

export const draftForms = perDialect<Record<string, string>>({
  nmh: {
    ...modernReplies(NMH_REPLY.folder),
    components: `${addressed("")}${fcc("+outbox")}Subject:%<{subject} %(putstr)%>\n${DASHES}`,
    forwcomps: [
      addressed("nmh-"),
      fcc("+outbox"),
      "Subject:%<{nmh-subject} %(putlit(trim))%?{subject} %(putlit(trim)) (fwd)%>\n",
      DASHES,
    ].join(""),
    distcomps: addressed("nmh-", "Resent-") + offered("fcc", "Resent-fcc: "),
    digestcomps: [
      offered("nmh-from", "From:     ", "From:     %{digest}-Request\n"),
      offered("nmh-to", "To:       ", DIGEST_LIST),
      offered("nmh-cc", "cc:       ", ""),
      "%<{fcc}Fcc: %(putstr)\n%>",
      `Subject:  %<{nmh-subject}%(putlit)%|${DIGEST_TITLE}%>\n`,
      `Reply-To: %{digest}\n${DASHES}`,
      "%{digest} Digest\t%(weekday{nmh-date}), %2(mday{nmh-date}) %(month{nmh-date}) %(year{nmh-date})\n",
      "\t\tVolume %(cur) : Issue %(msg)\n\nToday's Topics:\n",
    ].join(""),
    replcomps: reply(NMH_REPLY) + replyEnd(NMH_REPLY),
    replgroupcomps:
      own("From: ") + groupReply(NMH_REPLY, put("Mail-Followup-To: ")) + replyEnd(NMH_REPLY),
    rcvdistcomps: own("Resent-From: ") + resentTo(put),
    "rcvdistcomps.outbox": `${own("Resent-From: ")}${resentTo(put)}Resent-Fcc: outbox\n`,
  },
  mmh: {
    ...modernReplies(MMH_REPLY.folder),
    components: MMH_BLANK,
    forwcomps: MMH_BLANK,
    distcomps: "Resent-To:\nResent-Cc:\nResent-Fcc:\n",
    digestcomps: [
      `From:     %{digest}-request\n${DIGEST_LIST}`,
      `Subject:  ${DIGEST_TITLE}\nReply-To: %{digest}\n${DASHES}`,
      "%{digest} Digest\nVolume %(cur) : Issue %(msg)\n",
      "%(weekday{date}), %02(mday{date}) %(month{date}) %(year{date})\n",
      "\nToday's Topics are attached.\n",
    ].join(""),
    replcomps: reply(MMH_REPLY) + replyEnd(MMH_REPLY),
    replgroupcomps: groupReply(MMH_REPLY) + replyEnd(MMH_REPLY),
    repllistcomps:
      gather("(unmailto{list-post})") +
      ifAny(putDecoded("To: "), groupReply(MMH_REPLY)) +
      replyEnd(MMH_REPLY),
    rcvdistcomps: resentTo(putDecoded),
    "rcvdistcomps.outbox": `${resentTo(put)}Resent-Fcc: sent\n`,
  },
});
