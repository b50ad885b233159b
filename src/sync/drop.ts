/** An account's inbox as a drop for `inc`. */
import { inboxOf } from "../account/account.ts";
import { accountNamed } from "../account/entry.ts";
import type { Drop } from "../delivery/drops/arrivals.ts";
import type { Mh } from "../profile/mh.ts";
import { changeFolder } from "../store/change.ts";
import { Exit, fail } from "../system/errors.ts";
import { syncAccount } from "./accounts.ts";

interface AccountInbox {
  folder: string;
  /** Syncs it. Gives undefined if no mail has come. */
  drop(into: string): Promise<Drop | undefined>;
}

/** What `inc` is told of a drop that has no meaning for an account. */
const FOREIGN = ["truncate", "mboxrd"] as const;

export function accountInbox(
  mh: Mh,
  name: string,
  options: { snoop?: boolean } & Partial<Record<(typeof FOREIGN)[number], boolean>>,
): AccountInbox {
  const account = accountNamed(mh, name);
  const folder = inboxOf(mh, account);
  const foreign = FOREIGN.find((key) => options[key]);
  if (foreign) fail(`-${foreign} does not go with -account`);
  return {
    folder,
    async drop(into) {
      if (into !== folder) fail(`the mail of account ${name} goes into +${folder}`);
      const report = await syncAccount(mh, account, { folders: [folder], snoop: options.snoop });
      const numbers = report.arrivals.get(folder) ?? [];
      const [first] = numbers;
      if (first === undefined && report.problems.size > 0) throw new Exit(1);
      if (first === undefined) return undefined;
      return {
        origin: `-account ${name}`,
        deliver(arrivals) {
          if (arrivals.changesCur)
            changeFolder(mh, folder, ({ sequences }) => (sequences.cur = first));
          for (const number of numbers) arrivals.numbers.push(number);
          arrivals.isIncomplete = report.problems.size > 0;
        },
      };
    },
  };
}
