// Colours, limits and defaults, as the server states them (dashboard/settings.py). Filled before anything is drawn.
export const settings = { scale: 1 };
