/** Options for `fc.assert`. For a long run, `PROPERTY_SCALE` multiplies the count and `PROPERTY_SEED` varies it. */
export function propertyRuns(count: number): { seed: number; numRuns: number } {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: count * Number(process.env.PROPERTY_SCALE ?? 1),
  };
}
