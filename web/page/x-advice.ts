// What the page says where the X server and libraries are absent.

export const HOW_TO_GET_X = 'X11 and Motif come with the ports, which this site lacks. To add them, run "make deps-ports gallery" in Quadrant\'s source.';

export function lacksX(problems: string[]): boolean {
  return problems.some((problem) => /^missing library .*\blib(X11|Xt|Xm)\./.test(problem));
}
