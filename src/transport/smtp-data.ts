/**
 * A message as it follows DATA (RFC 5321, 4.5.2): each line ends in CRLF, and a full stop that
 * starts one is doubled. A lone CR ends a line too, since servers disagree on whether it does.
 */
export function* smtpData(chunks: Iterable<Buffer>): Generator<Buffer> {
  let last = "\n";
  for (const chunk of chunks) {
    const text = chunk.toString("latin1");
    if (text === "") continue;
    const rest = last === "\r" && text.startsWith("\n") ? text.slice(1) : text;
    const startsLine = last === "\r" || last === "\n";
    const lines = rest.replace(/\r\n?|\n/g, "\r\n").replaceAll("\n.", "\n..");
    yield Buffer.from(startsLine && lines.startsWith(".") ? `.${lines}` : lines, "latin1");
    last = text.slice(-1);
  }
  if (last !== "\r" && last !== "\n") yield Buffer.from("\r\n");
}

/** The size that SIZE announces (RFC 1870, 5), in which each line ends in CRLF. */
export function smtpSize(chunks: Iterable<Buffer>): number {
  let size = 0;
  for (const chunk of chunks) {
    size += chunk.length;
    for (let end = 0; (end = chunk.indexOf("\n", end) + 1) > 0;) size++;
  }
  return size;
}
