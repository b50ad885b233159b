import { readRules, rulesPath } from "../../delivery/rules/rules.ts";
import type { Mh } from "../../profile/mh.ts";
import { spoolLocking } from "../../profile/transport-settings.ts";
import { VERSION } from "../../profile/version.ts";
import { cacheDirectory } from "../../system/cache-directory.ts";
import { describeError } from "../../system/errors.ts";
import { exists, stat } from "../../system/files.ts";
import { availableMethod, type LockMethod } from "../../system/lock-methods.ts";
import { plural } from "../../system/text.ts";
import { examineAccounts } from "./accounts.ts";
import type { Finding } from "./finding.ts";
import { examineInstallation } from "./installation.ts";
import { examinePermissions, examineStore } from "./store.ts";

/** Describes the set-up and what is wrong with it. Gives 1 if a problem remains. */
export async function doctor(mh: Mh, { fix = false, offline = false }): Promise<number> {
  for (const [name, value] of Object.entries(facts(mh)))
    mh.stdout.line(`${name.padEnd(11)}${value}`);
  const ofAccounts = await examineAccounts(mh, offline);
  mh.stdout.line();

  const findings = [examineInstallation, examinePermissions, examineStore, examineRules]
    .flatMap((examine) => examine(mh))
    .concat(ofAccounts);
  const remaining = findings.filter((finding) => !report(mh, finding, fix));
  const mendable = fix ? 0 : remaining.filter(({ mend }) => mend).length;
  const hint = mendable > 0 ? ` "mmh doctor --fix" mends ${mendable}.` : "";
  if (findings.length === 0) mh.stdout.line("No problems found.");
  else mh.stdout.line(`\n${plural(remaining.length, "problem")} left.${hint}`);
  return remaining.length > 0 ? 1 : 0;
}

function examineRules(mh: Mh): Finding[] {
  try {
    // A folder may have that name.
    if (stat(rulesPath(mh))?.isFile()) readRules(mh);
    return [];
  } catch (error) {
    return [{ problem: describeError(error) }];
  }
}

function facts(mh: Mh): Record<string, string> {
  const { path } = mh.profile;
  return {
    "Version:": `${VERSION} (${mh.executable})`,
    "Dialect:": mh.dialect.name,
    "Profile:": exists(path) ? path : `none (it would be ${path})`,
    "Context:": mh.context.path,
    "Mail root:": mh.root,
    "Cache:": cacheDirectory(mh),
    "Locks:": `${describeLock(mh.profile.dataLocking)}; for the spool, ${describeLock(spoolLocking(mh))}`,
  };
}

function describeLock(wanted: LockMethod): string {
  const method = availableMethod(wanted);
  return method === wanted ? method : `${method}, because ${wanted} locks cannot be taken here`;
}

/** Gives whether the problem was mended. */
function report(mh: Mh, { problem, mend }: Finding, fix: boolean): boolean {
  try {
    if (fix) mend?.();
  } catch (error) {
    mh.stdout.line(`Problem: ${problem} (not mended: ${describeError(error)})`);
    return false;
  }
  const isMended = fix && mend !== undefined;
  mh.stdout.line(`${isMended ? "Mended" : "Problem"}: ${problem}`);
  return isMended;
}
