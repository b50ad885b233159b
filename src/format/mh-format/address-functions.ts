import { type Address, bareAddress, formatAddress, friendlyName } from "../../message/address.ts";
import { ownAddressTest } from "../../message/own-addresses.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Machine } from "./machine.ts";

const TYPE_NUMBERS = { local: 0, network: 1, uucp: -1 };

function firstAddress(machine: Machine, component: string): Address | undefined {
  const [first] = machine.addresses(component);
  return first?.error === undefined ? first : undefined;
}

function number(read: (address: Address) => number | boolean): FormatFunction {
  return {
    takes: "component",
    gives: "number",
    compile:
      ({ word }) =>
      (machine) => {
        const address = firstAddress(machine, word);
        return address ? Number(read(address)) : 0;
      },
  };
}

/** With `showsUnreadable`, a component that is no address stands for itself. */
function string(
  read: (address: Address) => string,
  { showsUnreadable = false } = {},
): FormatFunction {
  return {
    takes: "component",
    gives: "string",
    compile:
      ({ word }) =>
      (machine) => {
        const address = firstAddress(machine, word);
        if (address) return read(address);
        return showsUnreadable ? machine.component(word) : "";
      },
  };
}

function ownAddress(read: (address: Address) => string): FormatFunction {
  return {
    takes: "component",
    gives: "string",
    compile({ mh, word }) {
      const isOwn = ownAddressTest(mh);
      return (machine) => {
        const address = machine.addresses(word).find(isOwn);
        return address ? read(address) : "";
      };
    },
  };
}

export const ADDRESS_FUNCTIONS: FunctionTable = {
  proper: string(formatAddress),
  friendly: string(friendlyName, { showsUnreadable: true }),
  addr: string(bareAddress, { showsUnreadable: true }),
  pers: string(({ person }) => person),
  note: string(({ note }) => note),
  mbox: string(({ mailbox }) => mailbox),
  host: string(({ host }) => host),
  path: string(({ route }) => route),
  gname: string(({ group }) => group ?? ""),
  nohost: number(({ type }) => type === "local"),
  type: number(({ type }) => TYPE_NUMBERS[type]),
  ingrp: number(({ group }) => group !== undefined),

  mymbox: {
    takes: "component",
    gives: "number",
    compile({ mh, word }) {
      const isOwn = ownAddressTest(mh);
      // A draft has no From: yet, and is the user's own.
      return (machine) =>
        Number(
          machine.subject.component(word) === undefined || machine.addresses(word).some(isOwn),
        );
    },
  },
  getmymbox: ownAddress(formatAddress),
  getmyaddr: ownAddress(bareAddress),
};
