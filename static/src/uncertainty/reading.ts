const LARGEST_DB = 20;

/** One standard deviation or eight, as typed. Undefined if the text is empty, and null if it is neither. */
export function readDeviation(text: string): number | number[] | undefined | null {
  const words = text.normalize("NFKC").replace(/±|dB/gi, " ").trim();
  if (!words) return undefined;
  // With spaces between the figures, or one figure alone, a comma within a figure is its decimal point.
  const isCommaList = !/\s/.test(words) && words.split(",").length > 2;
  const figures = words.split(isCommaList ? "," : /[,;、]?\s+|[;、]/).map((word) => word.replace(",", "."));
  if (!figures.every((figure) => /^(\d+\.?\d*|\.\d+)$/.test(figure) && Number(figure) <= LARGEST_DB))
    return null;
  return figures.length === 1 ? Number(figures[0]) : figures.length === 8 ? figures.map(Number) : null;
}
