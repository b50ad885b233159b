import { harmless } from "../format/display.ts";
import { type Header, unendedField } from "../message/header.ts";
import type { Source } from "../message/source.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";

/** Fails with `complaint` if a line with no colon ends a draft's header, where it may not. */
export function checkHeaderEnd(mh: Mh, draft: Source, header: Header, complaint: string): void {
  refuseStrayLine(header);
  const hasSeparator = header.end < header.bodyStart;
  if (hasSeparator || header.bodyStart >= draft.size) return;
  if (!draftHabits(mh.dialect).bodyNeedsNoSeparator) fail(complaint);

  const lastLine = unendedField(draft, header);
  if (lastLine === undefined) return;
  mh.warn(`eof encountered in field "${lastLine}"`);
  fail(complaint);
}

/** In a draft there is no telling whether the fields after such a line are meant as fields. */
export function refuseStrayLine({ strayLine }: Header): void {
  if (strayLine !== undefined) fail(`a line in the header is not a field: ${harmless(strayLine)}`);
}
