// The kinds of item in a menu. Each has a `label`, and one of these:
//   line    an act, sent at once, or after a `second` step if it has one
//   form    an act that needs more words, for act-dialog.js
//   option  of a route whose exit is still to be chosen
//   offers  a further menu
//   run     something that is no act

import { t } from "../language.js";

export const offer = (key, line, values = () => ({})) => ({ label: () => t(key, values()), line });

/** The server asks for the second step of these. */
export const special = (...given) => ({ ...offer(...given), special: true });

/** These only restrict, so the server does them at once. They are counted, so the panel asks first. */
export const counted = (key, line) => ({ ...special(key, line), second: { takesReason: true } });

export const asking = (key, form, values) => ({ ...offer(key, undefined, values), form });

export const further = (key, offers) => ({ ...offer(key), offers: offers.filter(Boolean) });
