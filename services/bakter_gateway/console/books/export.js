// Saves a book, or some days of it, as a file.

import { download } from "../api.js";
import { html, option } from "../dom.js";
import { ask, field } from "../frame/forms.js";
import { said, t } from "../language.js";

export function askForExport({ head: { site, place, book }, title, placeName }, { firstDay, lastDay }) {
  const formats = ["pdf", "csv", "json"].map((format) => option(format, t(`books.format.${format}`)));
  const languages = Object.entries({ hu: "Magyar", en: "English" }).map(([code, name]) =>
    option(code, name, code === document.documentElement.lang),
  );
  ask({
    title: `${said(title)} – ${placeName}`,
    fields: [
      field("books.format", html("select", { name: "format" }, ...formats)),
      field("books.language", html("select", { name: "language" }, ...languages)),
      field("books.first-day", html("input", { type: "date", name: "firstDay", value: firstDay })),
      field("books.last-day", html("input", { type: "date", name: "lastDay", value: lastDay }), t("books.whole")),
    ],
    button: t("books.download"),
    send: (data) => download("ExportBook", { site, place, book, ...Object.fromEntries(data) }),
  });
}
