/** What `mhparam` can tell beyond the profile and the context: defaults, and facts about us. */
import { dirname } from "node:path";
import { availableMethod } from "../system/lock-methods.ts";
import { perDialect } from "./dialect.ts";
import { localMailbox } from "./identity.ts";
import type { Mh } from "./mh.ts";
import { BUILT_IN_PROCS } from "./procs.ts";
import { spoolLocking } from "./transport-settings.ts";
import { versionWord } from "./version.ts";

/** Gives undefined for a parameter that is known but has no value. */
type Parameter = (mh: Mh) => string | undefined;
type Parameters = Readonly<Record<string, Parameter>>;

const linkDirectory: Parameter = (mh) => dirname(mh.executable);
const version: Parameter = (mh) => versionWord(mh.dialect);

function fixed(value: string): Parameter {
  return () => value;
}

function entry(name: string, fallback?: string): Parameter {
  return (mh) => mh.profile.get(name) ?? fallback;
}

function pager(name: string): Parameter {
  return (mh) => mh.profile.get(name) ?? (mh.env.PAGER || "more");
}

function proc(name: keyof typeof BUILT_IN_PROCS): Parameters {
  return {
    [name]: (mh) => mh.profile.get(name) ?? `${dirname(mh.executable)}/${BUILT_IN_PROCS[name]}`,
  };
}

const NMH_PARAMETERS: Parameters = {
  context: entry("context"),
  "mh-sequences": entry("mh-sequences"),
  ...proc("buildmimeproc"),
  ...proc("fileproc"),
  foldprot: fixed("700"),
  formatproc: entry("formatproc"),
  ...proc("incproc"),
  lproc: pager("lproc"),
  ...proc("mailproc"),
  ...proc("mhlproc"),
  mimetypeproc: entry("mimetypeproc"),
  mimeencodingproc: entry("mimeencodingproc"),
  moreproc: pager("moreproc"),
  msgprot: fixed("600"),
  ...proc("packproc"),
  ...proc("postproc"),
  rmmproc: entry("rmmproc"),
  ...proc("sendproc"),
  ...proc("showmimeproc"),
  ...proc("showproc"),
  version,
  ...proc("whatnowproc"),
  ...proc("whomproc"),
  bindir: linkDirectory,
  libexecdir: linkDirectory,
  // nmh has dropped libdir, but MH-E still looks for mhl there.
  libdir: linkDirectory,
  etcdir: (mh) => mh.siteDirectory,
  docdir: linkDirectory,
  localmbox: localMailbox,
  sbackup: fixed(","),
  datalocking: (mh) => availableMethod(mh.profile.dataLocking),
  spoollocking: (mh) => availableMethod(spoolLocking(mh)),
  iconv: fixed("iconv"),
  oauth: fixed("oauth"),
  sasl: fixed("sasl"),
  tls: fixed("tls"),
};

const MMH_PARAMETERS: Parameters = {
  version,
  "lib-version": version,
  mypath: (mh) => mh.home,
  mmhdir: fixed(".mmh"),
  mmhpath: (mh) => mh.directory,
  profile: fixed("profile"),
  defpath: (mh) => mh.profile.path,
  context: entry("context"),
  ctxpath: (mh) => mh.context.path,
  mhetcdir: (mh) => mh.siteDirectory,
  mailspool: fixed("/var/mail"),
  mailstore: fixed("Mail"),
  "mh-sequences": entry("mh-sequences"),
  editor: (mh) => mh.env.MMHEDITOR || mh.env.VISUAL || mh.env.EDITOR || "vi",
  pager: (mh) => mh.env.MMHPAGER || pager("pager")(mh),
  sendmail: entry("sendmail", "/usr/sbin/sendmail"),
  listproc: entry("listproc", BUILT_IN_PROCS.listproc),
  whatnowproc: entry("whatnowproc", BUILT_IN_PROCS.whatnowproc),
  mimetypequeryproc: entry("Mime-Type-Query"),
  inbox: entry("inbox", "+inbox"),
  draftfolder: entry("Draft-Folder"),
  trashfolder: entry("Trash-Folder"),
  "curfolder-component": fixed("Current-Folder"),
  "inbox-component": fixed("Inbox"),
  "mimetypequery-component": fixed("Mime-Type-Query"),
  "nmhstorage-component": fixed("nmh-storage"),
  "nsequence-component": fixed("Sequence-Negation"),
  "psequence-component": fixed("Previous-Sequence"),
  "usequence-component": fixed("Unseen-Sequence"),
  "attachment-header": fixed("Attach"),
  "enc-header": fixed("Enc"),
  "sign-header": fixed("Sign"),
  foldprot: fixed("0700"),
  msgprot: fixed("0600"),
  components: fixed("components"),
  digestcomps: fixed("digestcomps"),
  distcomps: fixed("distcomps"),
  forwcomps: fixed("forwcomps"),
  rcvdistcomps: fixed("rcvdistcomps"),
  replcomps: fixed("replcomps"),
  replgroupcomps: fixed("replgroupcomps"),
  mhlformat: fixed("mhl.format"),
  mhlreply: fixed("mhl.reply"),
  scanformat: fixed("scan.default"),
  "seq-all": (mh) => mh.dialect.reservedNames.all,
  "seq-beyond": (mh) => mh.dialect.reservedNames.new,
  "seq-cur": (mh) => mh.dialect.reservedNames.cur,
  "seq-first": (mh) => mh.dialect.reservedNames.first,
  "seq-last": (mh) => mh.dialect.reservedNames.last,
  "seq-next": (mh) => mh.dialect.reservedNames.next,
  "previous-sequence": (mh) => mh.dialect.reservedNames.prev,
  "unseen-sequence": entry("Unseen-Sequence"),
  "sequence-negation": entry("Sequence-Negation"),
};

export const builtInParameters = perDialect({ nmh: NMH_PARAMETERS, mmh: MMH_PARAMETERS });

/** The value of a profile entry, a context entry or a built-in parameter. */
export function parameterValue(mh: Mh, name: string): string | undefined {
  const builtIn = new Map(Object.entries(builtInParameters(mh.dialect)));
  const entry = mh.profile.own(name) ?? mh.profile.implied(name);
  return entry ?? mh.context.get(name) ?? builtIn.get(name.toLowerCase())?.(mh);
}
