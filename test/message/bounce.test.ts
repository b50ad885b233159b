import { bounceIn } from "../../src/message/mime/bounce.ts";
import { parseMessage } from "../../src/message/mime/part.ts";
import { bufferSource } from "../../src/message/source.ts";

const bounceOf = (text: string) => bounceIn(parseMessage(bufferSource(Buffer.from(text))));

const REPORT = `Content-Type: multipart/report; boundary=b

--b
Content-Type: message/delivery-status

Reporting-MTA: dns; mx.example.org

Final-Recipient: rfc822; <gone@example.org>
Action: Failed
Status: 5.2.2
Diagnostic-Code: smtp; 552 mailbox
  is full

Original-Recipient: rfc822;slow@example.org
Action: delayed
Status: 4.4.1
--b
Content-Type: text/rfc822-headers

Subject: hi
--b--
`;

test.each(["\n", "\r\n"])("a report with %j gives each recipient's outcome", (lineEnd) => {
  const { outcomes, returned } = bounceOf(REPORT.replaceAll("\n", lineEnd));
  expect(outcomes).toEqual([
    {
      address: "gone@example.org",
      action: "failed",
      status: "5.2.2",
      reason: "552 mailbox is full",
    },
    { address: "slow@example.org", action: "delayed", status: "4.4.1", reason: "4.4.1" },
  ]);
  expect(returned.type).toBe("text/rfc822-headers");
});

test("a forwarded bounce is no bounce", () => {
  expect(bounceOf(`Content-Type: message/rfc822\n\n${REPORT}`)).toBeUndefined();
});
