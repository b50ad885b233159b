import { type Address, bareAddress, formatAddress, personalName } from "../../message/address.ts";
import { ownAddressTest } from "../../message/own-addresses.ts";
import { localHostName } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Machine } from "./machine.ts";

const TYPE_NUMBERS = { local: 0, network: 1, uucp: -1 };
const UNKNOWN_TYPE = 2;

/** A name such as `J. Doe` or `Example.org`, whose first word runs into a dot. */
const DOTTED_NAME = /^(?:[^ ".]+|"[^"]*") ?\./;

function firstAddress(machine: Machine, component: string): Address | undefined {
  const first = machine.addresses(component)[0];
  return first?.error === undefined ? first : undefined;
}

/** Tells whether an address is on this machine. */
function localTest(mh: Mh): (address: Address) => boolean {
  const here = localHostName(mh).toLowerCase();
  return ({ type, host }) => type === "network" && host.toLowerCase() === here;
}

function number(read: (address: Address, mh: Mh) => number | boolean): FormatFunction {
  return {
    takes: "address",
    gives: "number",
    compile:
      ({ word, mh }) =>
      (machine) => {
        const address = firstAddress(machine, word);
        return address ? Number(read(address, mh)) : 0;
      },
  };
}

function string(read: (address: Address) => string): FormatFunction {
  return {
    takes: "address",
    gives: "string",
    compile:
      ({ word }) =>
      (machine) => {
        const address = firstAddress(machine, word);
        return address ? read(address) : "";
      },
  };
}

/** The short forms. A component that is no address stands for itself. */
function label({ prefersName }: { prefersName: boolean }): FormatFunction {
  return {
    takes: "address",
    gives: "string",
    compile({ word, mh }) {
      const isLocal = localTest(mh);
      return (machine) => {
        const address = firstAddress(machine, word);
        // nmh cannot parse a dotted name, so its listings have always shown the address too.
        if (!address || (prefersName && DOTTED_NAME.test(address.person))) {
          return machine.component(word);
        }
        if (address.mailbox === "") return address.text;
        if (prefersName && (address.person || address.note)) return personalName(address);
        return isLocal(address) ? address.mailbox : bareAddress(address);
      };
    },
  };
}

function typeNumber(address: Address, mh: Mh): number {
  if (address.mailbox === "") return UNKNOWN_TYPE;
  return TYPE_NUMBERS[localTest(mh)(address) ? "local" : address.type];
}

function ownAddress(read: (address: Address, mh: Mh) => string): FormatFunction {
  return {
    takes: "address",
    gives: "string",
    compile({ mh, word }) {
      const isOwn = ownAddressTest(mh);
      return (machine) => {
        const address = machine.addresses(word).find(isOwn);
        return address ? read(address, mh) : "";
      };
    },
  };
}

export const ADDRESS_FUNCTIONS: FunctionTable = {
  proper: string(formatAddress),
  friendly: label({ prefersName: true }),
  addr: label({ prefersName: false }),
  pers: string(({ person }) => person),
  note: string(({ note }) => note),
  mbox: string(({ mailbox }) => mailbox),
  host: string(({ host }) => host),
  path: string(({ route }) => route),
  gname: string(({ group }) => (group === undefined ? "" : `${group}: `)),
  nohost: number(({ type }) => type === "local"),
  type: number(typeNumber),
  ingrp: number(({ group, mailbox }) => group !== undefined && mailbox !== ""),

  mymbox: {
    takes: "address",
    gives: "number",
    compile({ mh, word }) {
      const isOwn = ownAddressTest(mh);
      return (machine) => {
        const addresses = machine.addresses(word);
        // A draft has no From: yet, and is the user's own.
        const isMissing = addresses.length === 0 && machine.subject.component(word) === undefined;
        return Number(isMissing || addresses.some(isOwn));
      };
    },
  },
  getmymbox: ownAddress(formatAddress),
  getmyaddr: ownAddress((address, mh) =>
    localTest(mh)(address) ? address.mailbox : bareAddress(address),
  ),
};
