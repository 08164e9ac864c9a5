// One row's entries in full, and what may be written about them.

import { html } from "../dom.js";
import { buttons, closeButton, openDialog } from "../frame/forms.js";
import { said, t } from "../language.js";

const numberOf = ({ month, number }) => (month ? `${month}/${number}` : String(number));

/** `begin` gets an act's verb and an entry's number. */
export function openRow(row, { user, plan }, begin) {
  const [first] = row.entries;
  const isStruck = (entry) => row.cells.some((cell) => cell.position === entry.position && cell.struck);
  const when = new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "medium", timeZone: plan.site.timezone });

  function actButton(verb, entry) {
    const onclick = () => {
      dialog.close();
      begin(verb, numberOf(entry));
    };
    return user.mayDo(`book ${verb}`) && html("button", { onclick }, t(`books.offer.${verb}`));
  }

  function item(entry) {
    const facts = [when.format(new Date(entry.time)), entry.author || t("books.automatic"), isStruck(entry) && t("books.struck")];
    return html(
      "li",
      {},
      html("strong", {}, numberOf(entry)),
      html("div", {}, html(isStruck(entry) ? "del" : "span", {}, said(entry.text)), html("small", {}, facts.filter(Boolean).join(" · "))),
      !isStruck(entry) && actButton("correct", entry),
    );
  }

  const followUps = first.kind === "found" ? [actButton("report", first), actButton("repair", first)] : [];
  const dialog = openDialog(
    t("books.row", { number: numberOf(first) }),
    html("ol", { class: "book-entries" }, ...row.entries.map(item)),
    buttons(...followUps, closeButton()),
  );
  followUps.find(Boolean)?.focus();
}
