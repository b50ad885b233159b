/** The lines that `forw` puts around messages: RFC 934's, or a digest's (RFC 1153). */

const DIGEST_START = `\n${"-".repeat(70)}\n\n`;
const DIGEST_SEPARATOR = `\n${"-".repeat(30)}\n\n`;

export interface Digest {
  name: string;
  volume?: number;
  issue?: number;
}

/** What goes before the message at `index`, from 0, of `count`. */
export function beforeForwarded(index: number, count: number, digest?: Digest): string {
  if (digest) return index === 0 ? DIGEST_START : DIGEST_SEPARATOR;
  return `\n------- ${index === 0 ? forwarded(count) : `Message ${index + 1}`}\n\n`;
}

export function afterForwarded(count: number, digest?: Digest): string {
  if (!digest) return `\n------- End of ${forwarded(count)}\n`;
  const { name, volume, issue = 0 } = digest;
  const end = `End of ${name} Digest${volume ? ` [Volume ${volume} Issue ${issue}]` : ""}`;
  return `${DIGEST_SEPARATOR}${end}\n${"*".repeat(end.length)}\n`;
}

function forwarded(count: number): string {
  return count === 1 ? "Forwarded Message" : "Forwarded Messages";
}
