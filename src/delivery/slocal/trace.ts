/** What `slocal -debug` prints, in nmh's form. */
import { formatDate, localDate } from "../../message/date.ts";
import type { Header } from "../../message/header.ts";
import type { Mh } from "../../profile/mh.ts";
import type { User } from "../../system/users.ts";
import type { Arrival } from "./arrival.ts";

const RULE_FIELDS = 5;
const VARIABLES = ["sender", "address", "size", "reply-to", "info"];
const ORIGINAL_FIELDS = ["Reply-To", "From", "Sender", "To", "cc"];
const ADDRESS_FIELDS = [
  "Return-Path",
  ...ORIGINAL_FIELDS,
  ...ORIGINAL_FIELDS.map((name) => `Resent-${name}`),
];

type Facts = Record<"sender" | "address" | "info", string> & {
  mh: Mh;
  user: User;
  message: Arrival;
};

/** The header and the variables are each shown once, when they are first needed. */
export class Trace {
  private hasShownHeader = false;
  private hasShownVariables = false;

  constructor(
    private readonly line: (text: string) => void,
    /** Where the message comes from, if not from standard input. */
    private readonly file: string | undefined,
  ) {}

  start({ mh, user, message, sender, address, info }: Facts, mbox: string): void {
    const date = formatDate(localDate(mh.now()));
    this.line(`retrieving message from ${this.file ? `file "${this.file}"` : "stdin"}`);
    const facts = {
      "temporary file": message.path,
      addr: address,
      user: user.name,
      info,
      sender,
      envelope: message.envelope.toString().trim(),
      mbox,
      home: user.home,
      ddate: `Delivery-Date: ${date}`,
    };
    for (const [name, text] of Object.entries(facts)) this.line(`${name}="${text}"`);
    this.line(`now=${/\d\d:\d\d/.exec(date)?.[0] ?? ""}`);
    this.line("");
  }

  rule(fields: readonly string[]): void {
    if (fields.length < RULE_FIELDS)
      this.line(`WARNING: entry with only ${fields.length} fields, skipping.`);
    else fields.forEach((field, index) => this.line(`vec[${index}]: "${field}"`));
  }

  header({ message: { header }, sender, address }: Facts): void {
    if (this.hasShownHeader) return;
    this.hasShownHeader = true;
    const replyTo = header?.get("Reply-To") ?? header?.get("From") ?? "";
    this.entry("vars", VARIABLES.indexOf("reply-to"), "reply-to", replyTo);
    const names = new Map<string, string>();
    for (const name of [...ADDRESS_FIELDS, ...(header?.fields.map(({ name }) => name) ?? [])])
      if (!names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
    const fields = Array.from(names.values(), (name) => [name, header ? joined(header, name) : ""]);
    [["source", sender], ["addr", address], ...fields].forEach(([name = "", value = ""], index) =>
      this.entry("hdrs", index, name, value),
    );
  }

  variables(valueOf: (name: string) => string): void {
    if (this.hasShownVariables) return;
    this.hasShownVariables = true;
    VARIABLES.forEach((name, index) => {
      // nmh has none until it has read the header.
      const isUnread = name === "reply-to" && !this.hasShownHeader;
      this.entry("vars", index, name, isUnread ? undefined : valueOf(name));
    });
  }

  private entry(table: string, index: number, name: string, value: string | undefined): void {
    const shown = value === undefined ? "null" : `"${value.trim().replace(/\s/g, " ")}"`;
    this.line(`${table}[${index}]: name="${name}" value=${shown}`);
  }
}

/** All the fields of one name, with their folds. */
function joined(header: Header, name: string): string {
  const values = header
    .findAll(name)
    .map((field) => header.raw(field).subarray(field.valueStart - field.start));
  return values
    .map((value) => value.toString().replace(/\r?\n$/, ""))
    .join(ADDRESS_FIELDS.includes(name) ? ",\n\t" : "\n\t");
}
