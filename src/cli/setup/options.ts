/** The flags of `mmh setup`. Each question that it may ask has one. */
import type { InferredOptionTypes } from "yargs";

const text = (describe: string) => ({ type: "string", requiresArg: true, describe }) as const;
const choice = (describe: string) => ({ type: "boolean", describe }) as const;

export const SETUP_OPTIONS = {
  imap: text("the IMAP server: imaps://[USER@]HOST[:PORT], or imap:// for STARTTLS"),
  smtp: text("the SMTP server: smtps://[USER@]HOST[:PORT], or smtp:// for STARTTLS"),
  notls: choice("do without STARTTLS, for a bridge on this machine"),
  user: text("the name to log in with, if not the address"),
  name: text("the account's name, by default from the domain"),
  "full-name": text("your name, for the From line"),
  folder: text("keep the account's folders below this +folder"),
  since: text("at first, download only mail since this date"),
  "password-file": {
    ...text("read the password from this file, or - for standard input"),
    conflicts: ["password-command", "authservice"],
  },
  "password-command": {
    ...text("get the password from this shell command, now and later"),
    conflicts: "authservice",
  },
  "save-password": choice("keep the password in your netrc file (the default)"),
  authservice: text("log in by OAuth: gmail, microsoft, or a service of your profile's"),
  "client-id": text("your OAuth client's ID"),
  "client-secret": text("your OAuth client's secret"),
  browser: text("open the OAuth page with this command"),
  device: choice("log in to OAuth by a code (the default for microsoft)"),
  autoconfig: text("look for autoconfig at this URL alone; %d is the domain"),
  dns: text("ask this name server for SRV and MX records"),
  check: choice("try both logins first (the default)"),
  sync: choice("run the first mhsync; on a terminal you are asked"),
  yes: choice("accept the servers found, and take the usual answer to each question"),
};

export type SetupOptions = Partial<InferredOptionTypes<typeof SETUP_OPTIONS>> & { address: string };
