/** The colours that processes may have. Each carries dark text, and can be read on the dark console. */

/** Neighbours differ most, and those nearest to the red of a fault come late. */
export const CHOSEN_COLOURS: readonly string[] = [
  '#f5b335',
  '#62bdf2',
  '#4fd1a5',
  '#f29ccb',
  '#c5d86d',
  '#a58cff',
  '#ff8a5c',
  '#7df3f0',
  '#e561e0',
  '#4fae3c',
  '#3f8fe8',
  '#f2567c',
];
const MUTED = ['#8c9a94', '#9ea7b8', '#d0c8ba', '#a38f98', '#cfd6e4'];

/** As many as xv6 has process slots. */
export const BRIGHT_COLOURS = 64;

/** Further colours are sought among those that CSS writes with three digits. */
const CHANNEL_STEPS = 16;
/** In OKLab. The first keeps a contrast of 4.5 at every hue, and the second keeps clear of grey. */
const LEAST_LIGHTNESS = 0.65;
const LEAST_CHROMA = 0.07;

const bright = [...CHOSEN_COLOURS];

export function brightColour(place: number): string {
  const wanted = place % BRIGHT_COLOURS;
  if (wanted >= bright.length) bright.push(...furtherColours(BRIGHT_COLOURS - bright.length));
  return bright[wanted] as string;
}

export function mutedColour(pid: number): string {
  return MUTED[Math.abs(pid) % MUTED.length] as string;
}

/** Each is the one that lies furthest from all before it. */
function furtherColours(count: number): string[] {
  const candidates = Array.from({ length: CHANNEL_STEPS ** 3 }, (_, index) => {
    const colour = `#${index.toString(CHANNEL_STEPS).padStart(3, '0').replace(/./g, '$&$&')}`;
    return { colour, point: oklab(colour), room: Infinity };
  }).filter(({ point: [l, a, b] }) => l >= LEAST_LIGHTNESS && Math.hypot(a, b) >= LEAST_CHROMA);
  const take = (colour: string): string => {
    const [l, a, b] = oklab(colour);
    for (const other of candidates) {
      const { point, room } = other;
      other.room = Math.min(room, Math.hypot(point[0] - l, point[1] - a, point[2] - b));
    }
    return colour;
  };
  [...CHOSEN_COLOURS, ...MUTED].forEach(take);
  return Array.from({ length: count }, () =>
    take(candidates.reduce((best, it) => (it.room > best.room ? it : best)).colour),
  );
}

type Triple = [number, number, number];

/** Björn Ottosson's OKLab, in which distance is close to the difference that people see. */
function oklab(colour: string): Triple {
  const [r, g, b] = [1, 3, 5].map((at) => {
    const value = parseInt(colour.slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  }) as Triple;
  const l = Math.cbrt(0.4122 * r + 0.5363 * g + 0.0514 * b);
  const m = Math.cbrt(0.2119 * r + 0.6807 * g + 0.1074 * b);
  const s = Math.cbrt(0.0883 * r + 0.2817 * g + 0.63 * b);
  return [
    0.2105 * l + 0.7936 * m - 0.0041 * s,
    1.978 * l - 2.4286 * m + 0.4506 * s,
    0.0259 * l + 0.7828 * m - 0.8087 * s,
  ];
}
