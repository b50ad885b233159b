/** OpenPGP mail as others send it, put together around what gpg gives. */
import { crlf, type Keyring, multipart } from "../support/keyring.ts";

export const LABEL = "Content-Type: application/pgp-encrypted\n\nVersion: 1\n";

export function signature(keys: Keyring, content: string, signer = "bo@example.org") {
  const armour = keys.gpg(`-u ${signer} --detach-sign`, crlf(content));
  return `Content-Type: application/pgp-signature\n\n${armour}`;
}

export function signed(keys: Keyring, content: string, signer?: string) {
  const type = 'signed; protocol="application/pgp-signature"';
  return multipart(type, content, signature(keys, content, signer));
}

export function ciphertext(keys: Keyring, content: string, how = "-r ada@example.org") {
  const armour = keys.gpg(`${how} --encrypt`, crlf(content));
  return `Content-Type: application/octet-stream\n\n${armour}`;
}

export function encrypted(keys: Keyring, content: string, how?: string) {
  const type = 'encrypted; protocol="application/pgp-encrypted"';
  return multipart(type, LABEL, ciphertext(keys, content, how));
}
