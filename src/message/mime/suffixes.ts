/** The types of the files that people attach, each with the suffixes that such a file has. */
const OFFICE = "application/vnd.openxmlformats-officedocument";
const OPEN_DOCUMENT = "application/vnd.oasis.opendocument";

const SUFFIXES = {
  "application/epub+zip": "epub",
  "application/gzip": "gz tgz",
  "application/json": "json",
  "application/msword": "doc",
  "application/pdf": "pdf",
  "application/postscript": "ps eps",
  "application/vnd.ms-excel": "xls",
  "application/vnd.ms-powerpoint": "ppt",
  "application/x-7z-compressed": "7z",
  "application/x-bzip2": "bz2",
  "application/x-tar": "tar",
  "application/x-xz": "xz",
  "application/zip": "zip",
  "application/zstd": "zst",
  [`${OFFICE}.presentationml.presentation`]: "pptx",
  [`${OFFICE}.spreadsheetml.sheet`]: "xlsx",
  [`${OFFICE}.wordprocessingml.document`]: "docx",
  [`${OPEN_DOCUMENT}.presentation`]: "odp",
  [`${OPEN_DOCUMENT}.spreadsheet`]: "ods",
  [`${OPEN_DOCUMENT}.text`]: "odt",
  "audio/flac": "flac",
  "audio/mp4": "m4a",
  "audio/mpeg": "mp3",
  "audio/ogg": "ogg opus",
  "audio/x-wav": "wav",
  "image/avif": "avif",
  "image/bmp": "bmp",
  "image/gif": "gif",
  "image/heic": "heic",
  "image/jpeg": "jpg jpeg",
  "image/png": "png",
  "image/svg+xml": "svg",
  "image/tiff": "tif tiff",
  "image/webp": "webp",
  "message/rfc822": "eml",
  "text/calendar": "ics",
  "text/csv": "csv",
  "text/html": "html htm",
  "text/plain": "txt",
  "text/rtf": "rtf",
  "text/vcard": "vcf",
  "text/x-diff": "diff patch",
  "text/xml": "xml",
  "video/mp4": "mp4",
  "video/mpeg": "mpg mpeg",
  "video/quicktime": "mov",
  "video/webm": "webm",
};

/** `suffix` is in lower case, without its dot. */
export function typeForSuffix(suffix: string): string | undefined {
  return Object.entries(SUFFIXES).find(([, suffixes]) => suffixes.split(" ").includes(suffix))?.[0];
}

export function suffixForType(type: string): string | undefined {
  return Object.entries(SUFFIXES)
    .find(([known]) => known === type)?.[1]
    .split(" ")[0];
}
