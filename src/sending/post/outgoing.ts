/** Turns the header of a draft into the header that is sent, and the envelope around it. */
import type { Aliases } from "../../aliases/aliases.ts";
import { COPIED_FIELD } from "../../building/directive-guard.ts";
import { refuseStrayLine } from "../../building/header-check.ts";
import { type Address, bareAddress, formatAddress, parseAddresses } from "../../message/address.ts";
import { checkedWidth } from "../../message/header-text.ts";
import type { Header } from "../../message/header.ts";
import { ANSWERS_FIELD, ENCLOSES_FIELD } from "../../profile/habits/drafts.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { type Addressee, addresseesOf, shownItems } from "./addressees.ts";
import { fieldsOf, listField, type OutgoingField } from "./outgoing-field.ts";

export interface HeaderOptions {
  aliases: Aliases;
  /** Whether the Resent- fields count, and the others belong to the message being passed on. */
  dist?: boolean;
  format?: boolean;
  width?: number;
}

export interface Recipient extends Addressee {
  /** The field that names it, in lower case and without `resent-`. */
  role: string;
  /** The position of that field in the draft. */
  position: number;
}

export interface Outgoing {
  /** What sighted recipients see, still without the fields that posting adds. */
  fields: OutgoingField[];
  recipients: Recipient[];
  /** The addresses of each of From, Sender and Envelope-From that the draft has, by role. */
  originators: Map<string, Address[]>;
  /** The words of the Fcc fields. */
  folders: string[];
  /** Fields that MH programs leave for each other. */
  withheld: OutgoingField[];
  /** Why the draft cannot be sent as it stands, a line for each fault. */
  faults: string[];
  /** Each with the text of the field that holds it. */
  badAddresses: (Address & { list: string })[];
}

const RECIPIENT_ROLES = ["to", "cc", "bcc", "dcc"];
const ORIGINATOR_ROLES = ["from", "sender", "envelope-from"];
const ADDRESS_ROLES = [...RECIPIENT_ROLES, ...ORIGINATOR_ROLES, "reply-to"];
const HIDDEN_ROLES = ["bcc", "dcc", "fcc", "envelope-from"];

export function readOutgoing(mh: Mh, header: Header, options: HeaderOptions): Outgoing {
  if (options.width !== undefined) checkedWidth(options.width);
  if (!options.dist) refuseStrayLine(header);
  const reader = new DraftReader(mh, options);
  for (const [position, field] of fieldsOf(header).entries()) reader.read(field, position);
  return reader.outgoing;
}

class DraftReader {
  readonly outgoing: Outgoing = {
    fields: [],
    recipients: [],
    originators: new Map(),
    folders: [],
    withheld: [],
    faults: [],
    badAddresses: [],
  };
  private readonly seen = new Set<string>();

  constructor(
    private readonly mh: Mh,
    private readonly options: HeaderOptions,
  ) {}

  read(field: OutgoingField, position: number): void {
    const { dist } = this.options;
    const { fields, folders, faults } = this.outgoing;
    const name = field.name.toLowerCase();
    const role = dist ? name.replace(/^resent-/, "") : name;
    const { illegalFields } = sendingHabits(this.mh.dialect);
    const illegal = dist ? /^resent-(date|message-id)$/ : illegalFields;

    if (illegal.test(name)) faults.push(`illegal header line -- ${field.name}:`);
    else if (dist && role === name) this.passOn(field, role);
    else if (this.isDropped(name, field.value)) return;
    else if (name.startsWith("nmh-")) this.outgoing.withheld.push(field);
    else if (role === "fcc") folders.push(...folderWords(field));
    else if (ADDRESS_ROLES.includes(role)) this.readAddresses(field, role, position);
    else fields.push(field);
  }

  private isDropped(name: string, value: string): boolean {
    const { droppedIfEmpty, requestFields } = sendingHabits(this.mh.dialect);
    if (value === "" && droppedIfEmpty.test(name)) return true;
    return [ANSWERS_FIELD, COPIED_FIELD, ENCLOSES_FIELD, ...requestFields(this.mh)].some(
      (request) => request.toLowerCase() === name,
    );
  }

  /** A field of someone else's message names no recipient, folder or alias of ours. */
  private passOn(field: OutgoingField, role: string): void {
    if (HIDDEN_ROLES.includes(role)) return;
    const addresses = ADDRESS_ROLES.includes(role)
      ? parseAddresses(field.value.replaceAll("\n", ""))
      : [];
    const isPlain = addresses.every(({ error, group }) => !error && group === undefined);
    if (addresses.length > 0 && isPlain) this.show(field.name, addresses);
    else this.outgoing.fields.push(field);
  }

  private readAddresses({ name, value }: OutgoingField, role: string, position: number): void {
    const { recipients, originators, faults, badAddresses } = this.outgoing;
    const renames = sendingHabits(this.mh.dialect).renamesLocalAddresses;
    const all = addresseesOf(this.mh, value, { aliases: this.options.aliases, renames });
    for (const address of all) if (address.error) badAddresses.push({ ...address, list: value });
    let addressees = all.filter(({ error }) => !error);

    if (RECIPIENT_ROLES.includes(role)) {
      addressees = addressees.filter((address) => !this.isRepeat(address, role));
      for (const address of addressees) {
        if (address.mailbox !== "") recipients.push({ ...address, role, position });
      }
    } else if (addressees.some(({ group }) => group !== undefined)) {
      faults.push(`${name}: field does not allow groups`);
    } else if (addressees.length > 1 && role !== "from" && role !== "reply-to") {
      faults.push(`${name}: field only permits one address`);
    }
    // Only Envelope-From means something when it is empty.
    const counts = addressees.length > 0 || role === "envelope-from";
    if (counts && ORIGINATOR_ROLES.includes(role)) originators.set(role, addressees);
    if (addressees.length > 0 && !HIDDEN_ROLES.includes(role)) this.show(name, addressees);
  }

  /** Someone who is named both openly and in Bcc gets both copies. */
  private isRepeat(address: Address, role: string): boolean {
    if (address.mailbox === "" || !sendingHabits(this.mh.dialect).dropsRepeats) return false;
    const key = `${role === "bcc" ? "blind" : "sighted"} ${bareAddress(address).toLowerCase()}`;
    const wasSeen = this.seen.has(key);
    this.seen.add(key);
    return wasSeen;
  }

  private show(name: string, addresses: readonly Address[]): void {
    const { format = true, width = sendingHabits(this.mh.dialect).foldColumn } = this.options;
    this.outgoing.fields.push(listField(name, shownItems(this.mh, addresses, format), width));
  }
}

function folderWords({ value }: OutgoingField): string[] {
  return value.split(/[,\n]/).flatMap((word) => word.trim() || []);
}

/** Local recipients first, then those by UUCP, then the rest: the order in which nmh names them. */
export function byKind(recipients: readonly Recipient[]): Recipient[] {
  return ["local", "uucp", "network"].flatMap((kind) =>
    recipients.filter(({ type }) => type === kind),
  );
}

/** The address to which bounces go, which is empty for none. */
export function envelopeSender({ originators }: Outgoing): string {
  const [address] =
    originators.get("envelope-from") ?? originators.get("sender") ?? originators.get("from") ?? [];
  return address ? bareAddress(address) : "";
}

export function authorsOf({ originators }: Outgoing): string {
  return (originators.get("from") ?? []).map(formatAddress).join(", ");
}
