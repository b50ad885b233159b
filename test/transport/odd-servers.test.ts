import { once } from "node:events";
import { createServer } from "node:net";
import { Home } from "../support/home.ts";

test.each([
  ["whose greeting never ends", "2".repeat(1e6), "", "sent a reply that has no end"],
  [
    "that offers the mechanism named, which we lack",
    "220 here\r\n250-here\r\n250 AUTH ROT13\r\n",
    "-sasl -saslmech ROT13 ",
    "SASL mechanism ROT13 is not one of",
  ],
])("post gives up on a server %s", async (_, replies, switches, complaint) => {
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .end(replies),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const home = new Home(undefined, {
    ".mh_profile": "Path: Mail\n",
    letter: "From: ada@example.org\nTo: bo@example.org\n\nHello.\n",
  });
  const result = await home.run(
    `post ${switches}-server 127.0.0.1 -port ${server.address().port} letter`,
  );
  server.close();
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(complaint) });
});
