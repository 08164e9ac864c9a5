// The address after "#": the site, then the page, then whatever that page wants to keep there.

export function readAddress() {
  const [site, page, ...rest] = location.hash.slice(1).split("/").map(decoded);
  return { site, page, rest };
}

export const addressOf = (...parts) => `#${parts.filter(Boolean).map(encodeURIComponent).join("/")}`;

function decoded(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
