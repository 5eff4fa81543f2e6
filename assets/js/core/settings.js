// Colours, limits and defaults, as the server states them (dashboard/settings.py). They are the same for all views of a
// page, and only the dashboard changes any: the colours for its theme, and the scale for its presenter mode.
/** @type {Record<string, any>} */
export const settings = { scale: 1 };

/** The first views on a page bring them. */
export function useSettings(given) {
  if (!settings.themes) Object.assign(settings, given, given.themes.light);
}
