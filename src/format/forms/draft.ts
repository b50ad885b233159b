import { perDialect } from "../../profile/dialect.ts";

export const draftForms = perDialect<Record<string, string>>({ nmh: {}, mmh: {} });
