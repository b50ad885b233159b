/** Opening a TCP connection to a host that may have several addresses (RFC 8305). */
import type { Socket } from "node:net";
import { library } from "../system/libraries.ts";

/** How long an address is tried alone before the next is tried beside it. */
const HEAD_START_MS = 250;

/** Gives the first socket to connect, or else throws the error of the first address. */
export async function dial(host: string, port: number, signal: AbortSignal): Promise<Socket> {
  const found = await library.dns().promises.lookup(host, { all: true });
  const addresses = found.map(({ address }) => address);
  return race(addresses, (host) => library.net().connect({ host, port, noDelay: true }), signal);
}

/** Node's own race drops an attempt when the next starts, so on a slow link all but one fail. */
export async function race(
  addresses: readonly string[],
  open: (address: string) => Socket,
  signal: AbortSignal,
): Promise<Socket> {
  const sockets: Socket[] = [];
  const errors = new Map<Socket, Error>();
  let timer: NodeJS.Timeout | undefined;
  let winner: Socket | undefined;
  try {
    signal.throwIfAborted();
    winner = await new Promise<Socket>((resolve, reject) => {
      const tryNext = (): void => {
        clearTimeout(timer);
        const address = addresses[sockets.length];
        if (address === undefined) return;
        const socket = open(address);
        sockets.push(socket);
        timer = setTimeout(tryNext, HEAD_START_MS);
        socket.once("connect", () => resolve(socket));
        socket.once("error", (error) => {
          if (winner) return;
          errors.set(socket, error);
          if (errors.size < addresses.length) tryNext();
          else reject(errors.get(sockets[0] ?? socket) ?? error);
        });
      };
      signal.addEventListener("abort", () => reject(signal.reason as Error));
      tryNext();
    });
    return winner;
  } finally {
    clearTimeout(timer);
    for (const socket of sockets) if (socket !== winner) socket.destroy();
  }
}
