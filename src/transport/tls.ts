/** Which servers to trust. */
import type { ConnectionOptions } from "node:tls";
import type { Mh } from "../profile/mh.ts";
import { attempt, errorCode } from "../system/errors.ts";
import { below, exists, readFile } from "../system/files.ts";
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

function authorities({ env, cwd }: Mh): (string | Buffer)[] {
  const bundle = env.SSL_CERT_FILE || SYSTEM_BUNDLES.find(exists);
  const files = [bundle, env.NODE_EXTRA_CA_CERTS].flatMap((path) =>
    path
      ? attempt(`unable to read certificates from ${path}`, () => readFile(below(cwd, path)))
      : [],
  );
  return bundle ? files : [...library.tls().rootCertificates, ...files];
}
