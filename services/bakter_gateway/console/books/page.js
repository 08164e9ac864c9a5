import { BooksView } from "./view.js";
import en from "./language-en.js";
import hu from "./language-hu.js";

export default {
  id: "books",
  icon: "M12 6C10 4 6 4 3 5v14c3-1 7-1 9 1 2-2 6-2 9-1V5c-3-1-7-1-9 1v14",
  texts: { en, hu },
  styles: new URL("books.css", import.meta.url),
  isOffered: (user) => user.mayCall("ReadBook"),
  create: (root, desk) => new BooksView(root, desk),
};
