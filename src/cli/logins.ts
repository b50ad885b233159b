/** Trying an account's logins, for `mmh setup` and `mmh doctor`. No mail is touched. */
import type { Account, Server } from "../account/account.ts";
import type { Mh } from "../profile/mh.ts";
import { openImap } from "../transport/imap/login.ts";
import { withSmtp } from "../transport/smtp.ts";

interface Login {
  protocol: "IMAP" | "SMTP";
  server: Server;
  /** `password` is in place of the stored one. */
  attempt: (password?: string) => Promise<void>;
}

export function loginsOf(mh: Mh, account: Account): Login[] {
  const { imap, smtp } = account;
  const toImap = imap && {
    protocol: "IMAP" as const,
    server: imap,
    attempt: async (password?: string) =>
      (await openImap(mh, { ...account, imap: { ...imap, password } })).logOut(),
  };
  const toSmtp = smtp && {
    protocol: "SMTP" as const,
    server: smtp,
    attempt: (password?: string) => {
      const options = {
        ...smtp,
        mts: "smtp",
        server: smtp.host,
        sasl: "offered" as const,
        password,
      };
      return withSmtp(mh, options, () => Promise.resolve());
    },
  };
  return [toImap ?? [], toSmtp ?? []].flat();
}
