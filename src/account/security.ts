import type { Environment } from "../system/host.ts";

/** How a connection to a server is to be secured, as the switches give it. */
export interface Security {
  /** Whether TLS starts by a command of the protocol, with the connection, or not at all. */
  tls?: "starttls" | "initial" | "none";
  certverify?: boolean;
  /** An account logs in if its server offers that: a relay may need no login. */
  sasl?: boolean | "offered";
  saslmech?: string;
  authservice?: string;
  user?: string;
  /** One that is not stored yet, as in set-up. */
  password?: string;
  snoop?: boolean;
}

/** The most is a day, which is far below where a timer would overflow and fire at once. */
const PATIENCE = { usual: 60, most: 24 * 60 * 60 };

/** How long a server may stay silent. `MMH_TIMEOUT` gives it in seconds, in place of `usual`. */
export function patienceSeconds(env: Environment, usual = PATIENCE.usual): number {
  const seconds = Number(env.MMH_TIMEOUT);
  return seconds > 0 ? Math.min(seconds, PATIENCE.most) : usual;
}

/** Naming a mechanism asks for SASL, unless `-nosasl` is given too. */
export function wantsSasl({ saslmech, sasl = saslmech !== undefined }: Security): boolean {
  return sasl !== false;
}
