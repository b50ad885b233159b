/** An account: who I am, where my mail is, how I send and how I log in. */
import type { Address } from "../message/address-parser.ts";
import { bareAddress, parseAddresses } from "../message/address.ts";
import type { Header } from "../message/header.ts";
import type { Mh } from "../profile/mh.ts";
import { inboxFolder } from "../store/folders/names.ts";
import type { Security } from "./security.ts";

/** A server, and how to reach it and log in. The switches of `inc` and `post` describe one. */
export interface Server extends Security {
  host: string;
  port?: string;
  /** In place of the profile's `credentials` entry. */
  credentials?: string;
}

export interface Account {
  name: string;
  /** Bare, as in `tess@work.example`. */
  address: string;
  /** The same as it was written, which may be with a name. */
  from: string;
  imap?: Server;
  smtp?: Server;
  /** The folder that holds its folders; empty for the mail root. */
  folder: string;
  /** Globs that choose the folders to sync. */
  only: string[];
  except: string[];
  /** The date that bounds a folder's first download. */
  since?: string;
  /** The sequences that it shares with the server, beyond unseen, flagged and replied. */
  keywords: string[];
  /** Whether we file what it sends, where the user has said. Some providers do that themselves. */
  sentCopy?: boolean;
  /** Whether it signs what it sends unasked, whether with S/MIME, and its key in that system. */
  signing: { sign: boolean; smime: boolean; key?: string };
}

/** The folder that stands for the server's INBOX. */
export function inboxOf(mh: Mh, { folder }: Account): string {
  return folder ? `${folder}/inbox` : inboxFolder(mh);
}

/** The account among whose folders this one is: the one with the nearest `-folder`, or with none. */
export function accountHolding(accounts: readonly Account[], name: string): Account | undefined {
  return accounts
    .filter(({ imap, folder }) => imap && (folder === "" || `${name}/`.startsWith(`${folder}/`)))
    .sort((a, b) => b.folder.length - a.folder.length)[0];
}

/** Who a draft says that it is from: for the envelope, as its sender, and as its author. */
export function sendersOf(header: Header, isResent: boolean): Address[] {
  return ["Envelope-From", "Sender", "From"].flatMap((name) =>
    parseAddresses(header.get(isResent ? `Resent-${name}` : name) ?? ""),
  );
}

/** nmh's way to say how an address, or else its domain, sends: as switches for the postproc. */
export function sendfromSwitches({ profile }: Mh, [sender]: readonly Address[]): string[] {
  const keys = sender ? [bareAddress(sender), sender.host] : [];
  const key = keys.find((name) => profile.get(`sendfrom-${name}`) !== undefined);
  return key === undefined ? [] : profile.words(`sendfrom-${key}`);
}

export function hasAccounts({ profile }: Mh): boolean {
  return profile.entries.some(({ name }) => /^account-/i.test(name));
}
