/**
 * The argument vector that runs a user's shell command with values in place of its placeholders.
 * The values travel as the shell's positional parameters, so it never reads them as syntax.
 * `placeholder` has one group, the name, for which `valuesOf` gives the words.
 */
export function shellCommand(
  template: string,
  placeholder: RegExp,
  valuesOf: (name: string) => readonly string[],
): string[] {
  const values: string[] = [];
  let quote = "";
  const tokens = new RegExp(`${placeholder.source}|\\\\["\\\\']|["']`, placeholder.flags);
  const script = template.replace(tokens, (token, name: string | undefined) => {
    if (name === undefined) {
      // Within single quotes a backslash escapes nothing.
      const mark = quote === "'" ? token.slice(-1) : token;
      if (mark === quote) quote = "";
      else if (quote === "" && mark.length === 1) quote = mark;
      return token;
    }
    const references = valuesOf(name).map((value) => `\${${values.push(value)}}`);
    if (quote === "") return references.map((reference) => `"${reference}"`).join(" ");
    return quote === '"' ? references.join(" ") : `'"${references.join(" ")}"'`;
  });
  return ["/bin/sh", "-c", script, "sh", ...values];
}
