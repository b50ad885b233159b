import { createSocket } from "node:dgram";
import { once } from "node:events";

const TYPES = { 15: "MX", 33: "SRV" };

/** A name server on loopback. `records` is such as `{ "MX a.example": ["10 mx.a.example"] }`. */
export async function startDnsServer(records: Record<string, string[]>) {
  const asked: string[] = [];
  const socket = createSocket("udp4", (query, { port, address }) => {
    const labels: string[] = [];
    let at = 12;
    for (; query[at] > 0; at += query[at] + 1) {
      labels.push(query.toString("latin1", at + 1, at + 1 + query[at]));
    }
    const type = query.readUInt16BE(at + 1);
    asked.push(`${TYPES[type]} ${labels.join(".")}`);
    const answers = (records[asked.at(-1)] ?? []).map((record) => {
      const fields = record.split(" ");
      const name = fields.pop().split(".").filter(Boolean);
      const data = [
        ...shorts(...fields.map(Number)),
        ...name.flatMap((label) => [label.length, ...Buffer.from(label)]),
        0,
      ];
      return [...shorts(0xc00c, type, 1, 0, 60, data.length), ...data];
    });
    const header = shorts(query.readUInt16BE(0), 0x8180, 1, answers.length, 0, 0);
    const reply = [...header, ...query.subarray(12, at + 5), ...answers.flat()];
    socket.send(Buffer.from(reply), port, address);
  }).bind(0, "127.0.0.1");
  await once(socket, "listening");
  return { address: `127.0.0.1:${socket.address().port}`, asked, stop: () => socket.close() };
}

function shorts(...numbers: number[]) {
  return numbers.flatMap((number) => [number >> 8, number & 0xff]);
}
