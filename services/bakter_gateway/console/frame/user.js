// Who is logged in. It decides only what is offered: the server checks everything again.

export class User {
  name = "";
  methods = [];
  verbs = [];

  /** Takes the answer to WhoAmI. */
  become(caller) {
    Object.assign(this, caller);
  }

  mayCall(method) {
    return this.methods.includes(method);
  }

  /** Takes a verb, or a whole act. */
  mayDo(line) {
    return this.verbs.some((verb) => `${line} `.startsWith(`${verb} `));
  }
}
