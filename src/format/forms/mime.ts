import { perDialect } from "../../profile/dialect.ts";

export const mimeForms = perDialect<Record<string, string>>({ nmh: {}, mmh: {} });
