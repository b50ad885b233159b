import { fail, FORBIDDEN, MISSING, tolerating } from "../system/errors.ts";
import { readTextFile } from "../system/files.ts";
import { words } from "../system/text.ts";

const HIGHEST_PORT = 65535;

/** A container may have no /etc/services. */
const MAIL_SERVICES = `
  smtp 25/tcp
  pop3 110/tcp
  submissions 465/tcp smtps
  submission 587/tcp
  pop3s 995/tcp`;

/** The port that a number or a service's name stands for. */
export function portNumber(name: string): number {
  const port = /^\d+$/.test(name)
    ? Number(name)
    : (lookUp(MAIL_SERVICES, name) ?? lookUp(systemServices(), name));
  return port && port <= HIGHEST_PORT ? port : fail(`unknown port ${name}`);
}

function systemServices(): string {
  return tolerating([...MISSING, ...FORBIDDEN], () => readTextFile("/etc/services")) ?? "";
}

function lookUp(services: string, name: string): number | undefined {
  for (const line of services.split("\n")) {
    const [service, port = "", ...aliases] = words(line.replace(/#.*/, ""));
    if (port.endsWith("/tcp") && [service, ...aliases].includes(name)) return parseInt(port);
  }
  return undefined;
}
