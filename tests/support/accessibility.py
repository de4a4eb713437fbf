"""Runs axe-core on a page, and notices if the page scrolls sideways."""

WCAG = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    # Describing every element that passes takes longer than checking it.
    "resultTypes": ["violations"],
}
RUN_AXE = """async options => {
  document.querySelectorAll('details').forEach(details => { details.open = true });
  // A chart follows a change of width in the next frames.
  for (const _ of "12") await new Promise(requestAnimationFrame);
  // Contrast takes most of the time, so it is checked again only if the width changes a colour.
  const colours = [...document.querySelectorAll('main *, header *, section *')].map(element => {
    const { color, backgroundColor } = getComputedStyle(element);
    return element.checkVisibility() ? color + backgroundColor : '';
  });
  const enabled = colours.some((pair, at) => pair && pair !== window.checkedColours?.[at]);
  window.checkedColours = colours;
  const { violations } = await axe.run({ ...options, rules: { 'color-contrast': { enabled } } });
  const faults = violations.map(({ id, nodes }) => [id, nodes[0].html.slice(0, 200)]);
  if (document.documentElement.scrollWidth > innerWidth) faults.push(["scrolls sideways"]);
  return faults;
}"""
WIDTHS = (1366, 360)
