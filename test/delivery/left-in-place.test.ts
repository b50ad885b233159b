import { Home } from "../support/home.ts";
import { PASSWORD, type PopOptions, startPopServer, USER } from "../support/pop-server.ts";

const letter = (subject: string) => `Subject: ${subject}\n\ntext\n`;
const NO_MAIL = { status: 1, stderr: "inc: no mail to incorporate\n" };

let server: Awaited<ReturnType<typeof startPopServer>>;
let home: Home;

afterEach(() => server.stop());

async function start(intercept?: PopOptions["intercept"]) {
  server = await startPopServer([letter("one"), letter("two")], { intercept });
  home = new Home(undefined, {
    ".mh_profile": `Path: Mail\ncredentials: file:netrc\ninc: -silent -host 127.0.0.1 -port ${server.port}\n`,
    "Mail/netrc": `default login ${USER} password "${PASSWORD}"\n`,
    "Mail/inbox/": "",
    "Mail/trial/": "",
  });
}

const subjects = async () =>
  (await home.output("scan +inbox -format '%{subject}'")).split("\n").join(" ").trim();
const fetches = () => server.commands.filter((line) => line.startsWith("RETR")).length;

test("each message is fetched once, though the server's numbers change", async () => {
  await start();
  await home.output("inc -notruncate");
  expect(await home.run("inc -notruncate")).toMatchObject(NO_MAIL);
  server.messages.splice(0, 1);
  server.messages.push(letter("three"));
  await home.output("inc -notruncate");
  expect([await subjects(), fetches()]).toEqual(["one two three", 3]);
  expect(await home.output("folders -fast")).toBe("inbox\ntrial\n");
});

test("emptying the drop later brings only what is new, and an id may then be used again", async () => {
  await start();
  await home.output("inc -notruncate");
  server.messages.push(letter("three"));
  await home.output("inc");
  expect([await subjects(), server.messages]).toEqual(["one two three", []]);
  server.messages.push(letter("one"));
  await home.output("inc -notruncate");
  expect(await subjects()).toBe("one two three one");
});

test("a trial in another folder is no reason to delete mail unfetched", async () => {
  await start();
  await home.output("inc +trial -notruncate");
  await home.output("inc");
  expect(await subjects()).toBe("one two");
});

test("without UIDL, a message is known by its content", async () => {
  await start((line, socket) => line === "UIDL" && socket.write("-ERR what?\r\n"));
  await home.output("inc -notruncate");
  server.messages.push(letter("three"));
  await home.output("inc -notruncate");
  expect(await subjects()).toBe("one two three");
});

test("a list of ids that is cut short brings nothing", async () => {
  await start((line, socket) => line === "UIDL" && socket.write("+OK\r\n1 a\r\n.\r\n"));
  const stderr = "inc: 127.0.0.1 did not list one id for each of its 2 messages\n";
  expect([await home.run("inc -notruncate"), fetches()]).toMatchObject([{ status: 1, stderr }, 0]);
});
