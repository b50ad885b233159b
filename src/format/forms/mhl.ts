import { perDialect } from "../../profile/dialect.ts";

export const mhlForms = perDialect<Record<string, string>>({ nmh: {}, mmh: {} });
