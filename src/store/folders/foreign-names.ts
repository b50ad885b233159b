/** Names from a server or another mail program, as the name of one folder, and back. */

/** What would leave the folder, hide it, pass for a message or a backup, or reach the terminal. */
const UNSAFE = /^[.,@+ ]|^\d(?=\d*$)| $|[/\p{Cc}\p{Bidi_Control}]|%(?=[\dA-F]{2})/gu;

/** `2024` becomes `%32024`, and `a/b` becomes `a%2Fb`. The empty name becomes `%`. */
export function escapeFolderName(name: string): string {
  if (name === "" || name === "%") return name === "" ? "%" : "%25";
  return name.replace(UNSAFE, (character) =>
    Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
}

export function unescapeFolderName(name: string): string {
  if (name === "%") return "";
  return name.replace(/(%[\dA-F]{2})+/g, (run) =>
    Buffer.from(run.replaceAll("%", ""), "hex").toString(),
  );
}
