/** An account: who I am, where my mail is, how I send and how I log in. */
import { bareAddress, parseAddresses } from "../message/address.ts";
import type { Header } from "../message/header.ts";
import type { Mh } from "../profile/mh.ts";
import type { Security } from "./security.ts";

/** A server, and how to reach it and log in. The switches of `inc` and `post` describe one. */
export interface Server extends Security {
  host: string;
  port?: string;
  /** In place of the profile's `credentials` entry. */
  credentials?: string;
}

export interface Account {
  /** The address, or the whole domain, whose mail it sends. */
  address: string;
  /** How it sends, in the words of `post`, since a postproc may be any program. */
  postSwitches: string[];
}

/** The account of a draft's sender: the `sendfrom-` entry for the address, or else for its domain. */
export function accountSending(mh: Mh, header: Header, isResent: boolean): Account | undefined {
  const [sender] = ["Envelope-From", "Sender", "From"].flatMap((name) =>
    parseAddresses(header.get(isResent ? `Resent-${name}` : name) ?? ""),
  );
  const address = (sender ? [bareAddress(sender), sender.host] : []).find(
    (key) => mh.profile.get(`sendfrom-${key}`) !== undefined,
  );
  if (address === undefined) return undefined;
  return { address, postSwitches: mh.profile.words(`sendfrom-${address}`) };
}
