/** How a connection to a server is to be secured, as the switches give it. */
export interface Security {
  /** Whether TLS starts by a command of the protocol, with the connection, or not at all. */
  tls?: "starttls" | "initial" | "none";
  certverify?: boolean;
  sasl?: boolean;
  saslmech?: string;
  authservice?: string;
  user?: string;
  snoop?: boolean;
}

/** How long a server may stay silent. `MMH_TIMEOUT` gives it in seconds. */
export function patienceSeconds(env: Readonly<Record<string, string | undefined>>): number {
  const seconds = Number(env.MMH_TIMEOUT);
  return seconds > 0 ? Math.min(seconds, 24 * 60 * 60) : 60;
}
