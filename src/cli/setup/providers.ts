/** The providers whose servers are known without asking anyone. */

/** URLs as an account's entry has them, perhaps without the user. */
export interface Servers {
  imap?: string;
  smtp?: string;
}

export interface Provider extends Servers {
  /** Its OAuth service. */
  authservice?: string;
  /** What it takes for a password: by default, the user's own. */
  password?: "app" | "none";
}

const PROVIDERS: (Provider & { domains: RegExp; exchangers: RegExp })[] = [
  {
    domains: /^(gmail|googlemail)\.com$/,
    exchangers: /\.(google|googlemail)\.com$/,
    imap: "imaps://imap.gmail.com",
    smtp: "smtps://smtp.gmail.com",
    authservice: "gmail",
    password: "app",
  },
  {
    domains: /^(outlook|hotmail|live|msn)\.com$/,
    exchangers: /\.olc\.protection\.outlook\.com$/,
    imap: "imaps://outlook.office365.com",
    smtp: "smtp://smtp-mail.outlook.com:587",
    authservice: "microsoft",
    password: "none",
  },
  {
    domains: /\.onmicrosoft\.com$/,
    exchangers: /\.(protection\.outlook\.com|mx\.microsoft)$/,
    imap: "imaps://outlook.office365.com",
    smtp: "smtp://smtp.office365.com:587",
    authservice: "microsoft",
    password: "none",
  },
  {
    domains: /^(icloud|me|mac)\.com$/,
    exchangers: /\.mail\.icloud\.com$/,
    imap: "imaps://imap.mail.me.com",
    smtp: "smtp://smtp.mail.me.com:587",
    password: "app",
  },
  {
    domains: /^fastmail\.(com|fm)$/,
    exchangers: /\.messagingengine\.com$/,
    imap: "imaps://imap.fastmail.com",
    smtp: "smtps://smtp.fastmail.com",
    password: "app",
  },
  {
    domains: /^aol\.com$/,
    exchangers: /^mx-aol\..*\.yahoodns\.net$/,
    imap: "imaps://imap.aol.com",
    smtp: "smtps://smtp.aol.com",
    password: "app",
  },
  {
    domains: /^(yahoo|ymail)\.com$/,
    exchangers: /\.yahoodns\.net$/,
    imap: "imaps://imap.mail.yahoo.com",
    smtp: "smtps://smtp.mail.yahoo.com",
    password: "app",
  },
];

export function providerOfDomain(domain: string): Provider | undefined {
  return PROVIDERS.find(({ domains }) => domains.test(domain));
}

/** The provider that receives a domain's mail at `host`, by its MX record. */
export function providerOfExchanger(host: string): Provider | undefined {
  return PROVIDERS.find(({ exchangers }) => exchangers.test(host.toLowerCase()));
}

export function providerOfServer(host: string): Provider | undefined {
  return PROVIDERS.find(({ imap }) => imap === `imaps://${host.toLowerCase()}`);
}
