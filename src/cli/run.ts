import { locateProfile } from "../profile/location.ts";
import { createMh, type Invoker, type Mh } from "../profile/mh.ts";
import { defaultProfile, readProfile } from "../profile/profile.ts";
import { ensureMailRoot } from "../store/folders/create.ts";
import type { Call, Command, Invocation } from "../switches/command.ts";
import { type Inquiry, parseArguments } from "../switches/parse.ts";
import { Exit, fail } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { Input } from "../system/input.ts";
import { Output } from "../system/output.ts";
import type { Redirection } from "../system/programs.ts";
import { report, reporting, warn } from "./report.ts";
import { COMMANDS } from "./table.ts";

/** Runs one MH command from its arguments to its exit status. */
export function runCommand(
  host: Host,
  commandName: string,
  args: readonly string[],
  name = commandName,
): Promise<number> {
  return reporting(host, name, async () => {
    const command = await (COMMANDS.get(commandName) ?? fail("no such command"))();
    const other = command.substitute?.(locateProfile(host).dialect, args);
    if (other) return reporting(host, other.name, () => execute(host, other));
    return execute(host, { command, name, args }, commandName);
  });
}

async function execute(host: Host, { command, name, args }: Call, ownName = name): Promise<number> {
  const { mh, invocation } = prepare(host, command, [ownName, name], args);
  if (typeof invocation === "string") {
    const { answerInquiry } = await import("../switches/help.ts");
    for (const line of answerInquiry(invocation, command, mh)) mh.stdout.line(line);
    return 0;
  }

  const status = await command.run(invocation, mh);
  mh.context.save();
  return status ?? 0;
}

function prepare(
  host: Host,
  command: Command,
  names: [own: string, typed: string],
  args: readonly string[],
): { mh: Mh; invocation: Invocation | Inquiry } {
  let mh: Mh | undefined;
  const switches = {};
  try {
    mh = openMh(host, names[1], command);
    const presets = [...new Set(names)].flatMap((name) => command.presetsFor?.(name) ?? []);
    const defaults = mh.dialect.ignoredEntries.includes(mh.name) ? [] : mh.profile.words(mh.name);
    const words = [...mh.profile.styleSwitches(names[0]), ...presets, ...defaults, ...args];
    const invocation = parseArguments(command, words, mh.dialect.name, switches);
    if (typeof invocation !== "string" && !command.needsNoProfile) ensureMailRoot(mh);
    return { mh, invocation };
  } catch (error) {
    const status = report(host, names[1], error);
    command.onRefusal?.(host, { mh, switches });
    throw new Exit(status);
  }
}

/** Reads the user's settings, for a command called `name`. */
export function openMh(
  host: Host,
  name: string,
  { needsNoProfile = false, isSilent = false } = {},
): Mh {
  const invoker = { ...invokerFor(host, name), ...(isSilent && { warn: () => undefined }) };
  const location = locateProfile(host);
  const profile = needsNoProfile ? defaultProfile(location) : readProfile(location, invoker.warn);
  return createMh(host, invoker, location, profile);
}

function invokerFor(host: Host, name: string): Invoker {
  return {
    name,
    warn: (message) => warn(host, name, message),
    hasCommand: (other) => COMMANDS.has(other),
    run(other, args, to = {}) {
      host.stdout.flush();
      return runCommand(redirected(host, to), other, args);
    },
  };
}

function redirected(host: Host, { stdin, stdout, stderr, cwd, env }: Redirection): Host {
  return {
    ...host,
    env: env ? { ...host.env, ...env } : host.env,
    cwd: cwd ?? host.cwd,
    stdin: stdin === undefined ? host.stdin : new Input(stdin),
    stdout: stdout === undefined ? host.stdout : new Output(stdout),
    stderr: stderr === undefined ? host.stderr : new Output(stderr),
  };
}
