import { promptThrough } from "../drafts/prompter.ts";
import { rewriteMessage } from "../store/messages/rewrite.ts";
import { defineCommand } from "../switches/command.ts";
import { toggle, value } from "../switches/declare.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, readTextFile, stat } from "../system/files.ts";
import { withEditingKeys } from "../system/terminal/editing-keys.ts";
import { withKeyboard } from "../system/terminal/typing.ts";
import { toBytes } from "../system/text.ts";

export const prompter = defineCommand({
  summary: "fill in a draft by answering prompts",
  usage: "[switches] file",
  switches: {
    erase: value("chr", "the character that erases a character", { origin: "nmh" }),
    kill: value("chr", "the character that erases a line", { origin: "nmh" }),
    prepend: toggle("put new text before the text that is there"),
    rapid: toggle("do not show the text that is there"),
    body: toggle("ask for text as well as for fields", { hidden: true }),
    doteof: toggle("end the text at a line of one full stop", { origin: "nmh" }),
  },
  async run({ switches, operands: [name] }, mh) {
    if (name === undefined) fail(`usage: ${mh.name} [switches] file`);
    const path = below(mh.cwd, name);
    if (stat(path)?.isFile() === false) fail(`${name} is not a normal file`);
    const draft = toBytes(attempt(`unable to open ${name}`, () => readTextFile(path)));
    const filled = await withEditingKeys(mh, switches, () =>
      withKeyboard(mh.stdin, (keyboard) => promptThrough(mh, keyboard, draft, switches)),
    );
    rewriteMessage(mh, path, () => [filled], { inPlace: true });
  },
});
