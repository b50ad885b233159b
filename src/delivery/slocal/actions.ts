/** What a delivery rule can do with a message. */
import { closeSync } from "node:fs";
import type { MailboxFormat } from "../../message/mbox.ts";
import { prefixedSource, withSource } from "../../message/source.ts";
import { appendToMailbox } from "../../store/mailbox.ts";
import { describeError } from "../../system/errors.ts";
import { below, open } from "../../system/files.ts";
import { shellCommand } from "../../system/shell.ts";
import { runUnattended } from "../../system/unattended.ts";
import type { Delivery } from "./deliver.ts";
import { type Action, splitFields } from "./rules.ts";

const VARIABLE = /\$\((sender|address|size|reply-to|info)\)/gi;
/** A command gets longer for a larger message, before it is killed. */
const SECONDS = { least: 300, most: 1800 };
const BYTES_A_SECOND = 60;

/** Undefined for success, or else a few words on the failure. */
type Failure = string | undefined;

export async function perform(
  delivery: Delivery,
  action: Action,
  argument: string,
): Promise<Failure> {
  if (action === "destroy") return undefined;
  if (action === "pipe" || action === "qpipe")
    delivery.trace?.variables((name) => valueOf(delivery, name));
  const { destination, carryOut } = plan(delivery, action, argument);
  const failure = await Promise.resolve().then(carryOut).catch(describeError);
  delivery.verbose(`delivering to ${destination}, ${failure ? `failed: ${failure}` : "success."}`);
  return failure;
}

function plan(
  delivery: Delivery,
  action: Exclude<Action, "destroy">,
  argument: string,
): { destination: string; carryOut: () => Failure | Promise<Failure> } {
  const expand = (text: string): string =>
    text.replace(VARIABLE, (_, name: string) => valueOf(delivery, name));
  switch (action) {
    case "mbox":
    case "mmdf":
      return {
        destination: `file "${argument}" (${action} style)`,
        carryOut: () => append(delivery, argument, action),
      };
    case "folder": {
      const folder = argument.replace(/^\+/, "");
      return { destination: `folder "${folder}"`, carryOut: () => store(delivery, folder) };
    }
    case "pipe": {
      const argv = shellCommand(argument, VARIABLE, (name) => [valueOf(delivery, name)]);
      return { destination: `pipe "${expand(argument)}"`, carryOut: () => pipe(delivery, argv) };
    }
    case "qpipe": {
      const argv = splitFields(argument).map(expand);
      return { destination: `pipe "${argv[0] ?? ""}"`, carryOut: () => pipe(delivery, argv) };
    }
  }
}

function valueOf({ message, sender, address, info }: Delivery, name: string): string {
  const { header, size } = message;
  const replyTo = header?.get("Reply-To") ?? header?.get("From") ?? "";
  const values: Record<string, string> = {
    sender,
    address,
    info,
    size: String(size),
    "reply-to": replyTo,
  };
  return (values[name.toLowerCase()] ?? "").replace(/\p{Cc}/gu, " ");
}

function append({ mh, user, message }: Delivery, file: string, format: MailboxFormat): undefined {
  withSource(message.path, (source) => {
    const entry = format === "mbox" ? prefixedSource(message.envelope, source) : source;
    appendToMailbox(mh, below(user.home, file), [entry], format);
  });
}

function store({ mh, user, message }: Delivery, folder: string): Promise<Failure> {
  return withDescriptor(message.path, async (stdin) => {
    const to = { stdin, cwd: user.home, env: { HOME: user.home } };
    const status = await mh.run("rcvstore", [`+${folder}`], to);
    return status === 0 ? undefined : `exited ${status}`;
  });
}

function pipe({ mh, user, message }: Delivery, argv: readonly string[]): Promise<Failure> {
  // Without PATH, our own commands could not find Node.
  const env = { USER: user.name, HOME: user.home, SHELL: user.shell, PATH: mh.env.PATH };
  const seconds = Math.min(SECONDS.least + message.size / BYTES_A_SECOND, SECONDS.most);
  return withDescriptor(message.path, (stdin) =>
    runUnattended(argv, { stdin, cwd: user.home, env, seconds }),
  );
}

async function withDescriptor<T>(path: string, use: (fd: number) => Promise<T>): Promise<T> {
  const fd = open(path, "r");
  try {
    return await use(fd);
  } finally {
    closeSync(fd);
  }
}
