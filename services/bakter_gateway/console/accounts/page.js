import en from "./language-en.js";
import hu from "./language-hu.js";
import { AccountsView } from "./view.js";

export default {
  id: "accounts",
  icon: "M12 12a4 4 0 1 0 0-8 4 4 0 0 0 0 8M4 21c0-8 16-8 16 0",
  texts: { en, hu },
  styles: new URL("accounts.css", import.meta.url),
  isOffered: (user) => user.mayCall("ListAccounts"),
  create: (root, desk) => new AccountsView(root, desk),
};
