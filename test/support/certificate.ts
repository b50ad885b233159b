import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Certificate {
  /** In PEM, as tls.createServer takes them. */
  key: string;
  cert: string;
  keyFile: string;
  /** A client trusts the certificate if SSL_CERT_FILE names this. */
  certFile: string;
}

/** Makes a self-signed certificate in `directory`, by default for the loopback interface. */
export function makeCertificate(
  directory: string,
  names = "DNS:localhost,IP:127.0.0.1",
): Certificate {
  const keyFile = join(directory, "key.pem");
  const certFile = join(directory, "cert.pem");
  const request = "req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1";
  const subject = ["-subj", "/CN=mmh test", "-addext", `subjectAltName=${names}`];
  const files = ["-keyout", keyFile, "-out", certFile];
  execFileSync("openssl", [...request.split(" "), ...subject, ...files], { stdio: "pipe" });
  return {
    key: readFileSync(keyFile, "utf8"),
    cert: readFileSync(certFile, "utf8"),
    keyFile,
    certFile,
  };
}
