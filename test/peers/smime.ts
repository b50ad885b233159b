/** Throw-away certificates for NAME@example.org, each its own root, as NAME.pem in the keyring. */
import type { Keyring } from "../support/keyring.ts";

/** gpgsm has the secret key. A `friend` gets the certificate, and trusts it. */
export function addOwnCertificate(keys: Keyring, name: string, friend?: Keyring) {
  const request = `Key-Type: RSA\nKey-Length: 2048\nKey-Usage: sign, encrypt\nSerial: random
Name-DN: CN=${name}\nName-Email: ${name}@example.org\n`;
  keys.run("sh", ["-c", "cat > request"], request);
  const manner = "--batch --pinentry-mode loopback --passphrase-fd 0 --armor";
  keys.run("gpgsm", `${manner} --output ${name}.pem --gen-key request`.split(" "), "\n");
  for (const each of friend ? [keys, friend] : [keys]) trust(each, `${keys.path}/${name}`);
}

/** The secret key is in NAME.key, for openssl. gpgsm hears of it only if it is trusted. */
export function addCertificate(keys: Keyring, name: string, { isTrusted = true } = {}) {
  const request = `req -x509 -newkey rsa:2048 -nodes -keyout ${name}.key -out ${name}.pem`;
  const subject = `-subj /CN=${name} -addext subjectAltName=email:${name}@example.org`;
  keys.run("openssl", `${request} ${subject}`.split(" "));
  if (isTrusted) trust(keys, name);
}

function trust(keys: Keyring, name: string) {
  const status = keys.run("gpgsm", ["--batch", "--status-fd", "1", "--import", `${name}.pem`]);
  keys.configure("trustlist.txt", `${/IMPORT_OK \d+ (\w+)/.exec(status)[1]} S relax`);
  keys.run("gpgconf", ["--reload", "gpg-agent"]);
}
