import { noticesOf } from "../crypto/notices.ts";
import { OpenedMessage } from "../crypto/opening.ts";
import { PRIVATE, withRequest } from "../crypto/request.ts";
import type { Seal } from "../crypto/seals.ts";
import { displayOn } from "../format/display.ts";
import { jsonLine } from "../format/json.ts";
import { parseMessage } from "../message/mime/part.ts";
import { bufferSource, withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { currentFolder, folderPath } from "../store/folders/names.ts";
import { addMessages } from "../store/messages/add.ts";
import { parseRequest, selectMessages } from "../store/sequences/selection.ts";
import { Staging } from "../store/staging.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

/** All that the sender put inside, which mmh too takes in place of what is outside. */
const PROTECTED_FIELDS = /^(?!Content-)/i;

export const mhpgp = defineCommand({
  summary: "verify or decrypt a message",
  usage: "[+folder] [msg] [switches]",
  switches: {
    write: flag("store the decrypted message in the current folder"),
    json: toggle("print the verdict as JSON, and not the message", { origin: "ours" }),
  },
  async run({ switches, operands }, mh) {
    const { path, ...place } = locate(mh, operands);
    const source = bufferSource(withSource(path, (file) => file.read(0, file.size)));
    const opened = new OpenedMessage(mh, parseMessage(source), { verifies: true });
    const { seals, wholeSeals, isDecrypted } = opened;
    if (seals.length === 0 && !switches.json) fail("I can't find a PGP or S/MIME message there");
    const ok = seals.length > 0 && seals.every((seal) => isSound(seal, isDecrypted));
    if (switches.write && isDecrypted) store(mh, opened.inClear(PROTECTED_FIELDS));

    if (switches.json) {
      const layers = seals.map((seal) => layerOf(seal, wholeSeals.includes(seal)));
      mh.stdout.line(jsonLine({ ...place, ok, layers }));
    } else if (isDecrypted && !switches.write) {
      if ((await mh.run("mhshow", ["-file", path])) !== 0) return 1;
    } else {
      const partial = seals.filter((seal) => !wholeSeals.includes(seal)).flatMap(noticesOf);
      for (const { text } of [...opened.notices.before, ...partial]) displayOn(mh)(`${text}\n`);
    }
    return ok ? 0 : 1;
  },
});

function locate(
  mh: Mh,
  operands: readonly string[],
): { path: string; folder: string | null; number: number | null } {
  const [first, second] = operands;
  if (first?.startsWith("/") && !second) return { path: first, folder: null, number: null };
  const { folder, messages } = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  if (messages.size > 1) fail("only one message at a time!");
  return { path: folder.pathOf(messages.first), folder: folder.name, number: messages.first };
}

/** What was decrypted needs no good signature, but may not have a bad one. */
function isSound({ decryption = "decrypted", verdicts }: Seal, isDecrypted: boolean): boolean {
  const signs = verdicts.every(({ state }) => (isDecrypted ? state !== "bad" : state === "good"));
  return decryption === "decrypted" && signs;
}

function layerOf({ system, decryption, verdicts }: Seal, whole: boolean): object {
  const signatures = verdicts.map(({ state, key, signer, isCertified }) => ({
    verdict: state,
    key: key ?? null,
    signer: signer ?? null,
    certified: isCertified,
  }));
  return { system: system.name, whole, decryption: decryption ?? null, signatures };
}

function store(mh: Mh, clear: Buffer): void {
  // The field keeps the copy from being uploaded or passed on.
  const content = withRequest(mh, [clear], { encrypt: true });
  const folder = currentFolder(mh);
  const staging = new Staging();
  try {
    const paths = [staging.write(folderPath(mh, folder), content, PRIVATE)];
    addMessages(mh, folder, { staging, paths });
  } finally {
    staging.discard();
  }
}
