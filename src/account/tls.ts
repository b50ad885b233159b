/** Which servers to trust, and what to say of a handshake. */
import type { ConnectionOptions, TLSSocket } from "node:tls";
import type { Mh } from "../profile/mh.ts";
import { attempt, errorCode, ignoringSystemErrors } from "../system/errors.ts";
import { below, exists, readDirectory, readFile } from "../system/files.ts";
import { library } from "../system/libraries.ts";

/** Where systems keep the authorities that they trust, those added by the administrator too. */
const SYSTEM_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/cert.pem",
];

/** For tls.connect. The certificate and its name are verified unless `certverify` is false. */
export function tlsOptions(mh: Mh, host: string, certverify = true): ConnectionOptions {
  return {
    host,
    // RFC 6066 allows no address here.
    servername: library.net().isIP(host) ? undefined : host,
    rejectUnauthorized: certverify,
    ca: certverify ? authorities(mh) : undefined,
  };
}

/** The reason, in a few words, that TLS could not be set up. */
export function tlsProblem(error: Error): string {
  if (errorCode(error) === "ERR_SSL_WRONG_VERSION_NUMBER") return "the server is not speaking TLS";
  if (errorCode(error) === "ERR_TLS_CERT_ALTNAME_INVALID") {
    return "the certificate does not match the server's name";
  }
  const { reason = error.message } = error as { reason?: string };
  return reason.replace(/[\n;].*/s, "").trim();
}

/** For `-snoop`, in OpenSSL's layout. Keys and tickets are left out: such logs get passed around. */
export function describeSession(socket: TLSSocket, start: Date): string[] {
  const { name, version } = socket.getCipher();
  const protocol = socket.getProtocol() ?? version;
  // Node offers only AES, with either length of key, and ChaCha20.
  const bits = /AES_?128/.test(name) ? 128 : 256;
  const verdict = socket.authorized ? "0 (ok)" : String(socket.authorizationError);
  return [
    `TLS negotiation successful: ${name}(${bits}) ${protocol}`,
    "SSL-Session:",
    `    Protocol  : ${protocol}`,
    `    Cipher    : ${name}`,
    `    Start Time: ${Math.floor(start.getTime() / 1000)}`,
    `    Verify return code: ${verdict}`,
  ];
}

function authorities({ env, cwd }: Mh): (string | Buffer)[] {
  const bundle = env.SSL_CERT_FILE || SYSTEM_BUNDLES.find(exists);
  const files = [bundle, env.NODE_EXTRA_CA_CERTS].flatMap((path) =>
    path
      ? attempt(`unable to read certificates from ${path}`, () => readFile(below(cwd, path)))
      : [],
  );
  const directories = (env.SSL_CERT_DIR ?? "").split(":").filter(Boolean);
  const more = directories.flatMap((directory) => certificatesIn(below(cwd, directory)));
  return [...(bundle ? [] : library.tls().rootCertificates), ...files, ...more];
}

/** As in OpenSSL, what is missing is passed over. The names need not be hashes. */
function certificatesIn(directory: string): Buffer[] {
  return (ignoringSystemErrors(() => readDirectory(directory)) ?? [])
    .flatMap(({ name }) => ignoringSystemErrors(() => readFile(below(directory, name))) ?? [])
    .filter((bytes) => bytes.includes("CERTIFICATE-----"));
}
