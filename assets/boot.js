// Dash calls this once the layout is on the page. The rest of the scripts are modules under js/.
window.dash_clientside = {
  ...window.dash_clientside,
  ringslice: {
    start(settings) {
      import(settings.main).then((main) => main.start(settings));
    },
  },
};
