// From times and metres to pixels.

const ROW = 24;
const BAND_GAP = 44;
const TICK_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120];
const TICK_ROOM = 64;

/**
 * For each band, the y of its marks and a function for any metres. Distance is to scale, except that two marks
 * are never nearer than a row: the tracks of a terminus lie side by side.
 */
export function distanceScale(bands, top, bottom) {
  const gaps = bands.flatMap(({ marks }) => marks.slice(1).map((mark, index) => mark.metres - marks[index].metres));
  const room = bottom - top - BAND_GAP * (bands.length - 1);
  const row = Math.min(ROW, room / gaps.length);
  let perMetre = room / gaps.reduce((sum, gap) => sum + gap, 0);
  for (let round = 0; round < gaps.length; round += 1) {
    const wide = gaps.filter((gap) => gap * perMetre > row);
    if (wide.length) perMetre = (room - row * (gaps.length - wide.length)) / wide.reduce((sum, gap) => sum + gap, 0);
  }
  let y = top - BAND_GAP;
  return bands.map(({ marks }) => {
    const rows = marks.map((mark, index) => (y += index ? Math.max(row, (mark.metres - marks[index - 1].metres) * perMetre) : BAND_GAP));
    function at(metres) {
      const next = Math.max(1, marks.findIndex((mark, index) => mark.metres >= metres || index === marks.length - 1));
      const share = (metres - marks[next - 1].metres) / (marks[next].metres - marks[next - 1].metres);
      return rows[next - 1] + share * (rows[next] - rows[next - 1]);
    }
    return { rows, at };
  });
}

/** Round times, as close as their labels allow. */
export function ticks(start, until, width) {
  const step = 60 * (TICK_MINUTES.find((minutes) => ((minutes * 60) / (until - start)) * width >= TICK_ROOM) ?? 240);
  const first = Math.ceil(start / step);
  return Array.from({ length: Math.floor(until / step) - first + 1 }, (_, index) => (first + index) * step);
}
