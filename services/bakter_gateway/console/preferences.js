// What this browser remembers. Where storage is blocked, a choice lasts as long as the page.

export function recall(name) {
  try {
    return localStorage.getItem(`bakter.${name}`);
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(`bakter.${name}`, value);
  } catch {
    // The choice still applies.
  }
}

export function forget(name) {
  try {
    localStorage.removeItem(`bakter.${name}`);
  } catch {
    // Then it was never stored.
  }
}
