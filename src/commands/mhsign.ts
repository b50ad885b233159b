import { profileAliasFiles } from "../aliases/aliases.ts";
import { obeysDirectives } from "../building/directive-guard.ts";
import { withEnclosuresOnly } from "../building/enclosures.ts";
import { PRIVATE } from "../crypto/request.ts";
import { readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { isAttachField } from "../profile/habits/drafts.ts";
import { readDraft } from "../sending/post/post.ts";
import { withSpool } from "../sending/post/spool.ts";
import { buildMime, directivesFor } from "../sending/preparation.ts";
import { protectedDraft } from "../sending/protection.ts";
import { preferences } from "../sending/wanted.ts";
import { rewriteMessage } from "../store/messages/rewrite.ts";
import { defineCommand } from "../switches/command.ts";
import { flag } from "../switches/declare.ts";
import { protectionSwitches } from "../switches/protection.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, readFile, replaceFile } from "../system/files.ts";

export const mhsign = defineCommand({
  summary: "sign or encrypt a draft",
  usage: "[switches] file",
  switches: {
    encrypt: flag("encrypt it too, to its recipients and to yourself"),
    mime: flag("use PGP/MIME even for plain text"),
    smime: protectionSwitches.smime,
  },
  run({ switches, operands: [file, another] }, mh) {
    if (file === undefined || another !== undefined) fail(`usage: ${mh.name} [switches] file`);
    const draft = below(mh.cwd, file);
    const typed = attempt(`cannot read ${file}`, () => readFile(draft));
    const header = withSource(draft, readHeader);
    const wanted = preferences(mh, header, { ...switches, sign: true });
    const outgoing = readDraft(mh, header, { alias: profileAliasFiles(mh) });

    return withSpool(mh, async (spool) => {
      // What `send` would add later would be outside the protection, or left out.
      const isUnfinished =
        header.fields.some(({ name }) => isAttachField(mh, name)) ||
        obeysDirectives(mh) ||
        withSource(draft, withEnclosuresOnly) !== undefined;
      const directives = directivesFor(mh);
      const path = isUnfinished ? (await buildMime(mh, spool, draft, { directives })).path : draft;
      const isInline = !switches.mime && !wanted.smime;
      const content = [...protectedDraft(mh, { outgoing, path }, wanted, { isInline })];
      attempt(`unable to write ${file}.orig`, () =>
        replaceFile(`${draft}.orig`, typed, { mode: PRIVATE }),
      );
      rewriteMessage(mh, draft, () => content);
    });
  },
});
