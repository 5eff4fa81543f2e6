// @ts-check
// The dashboard's scripts start once the linked views are on the page. They are modules under js/.
document.addEventListener(
  "ringslice-mounted",
  (/** @type {CustomEvent<string>} */ { detail }) => import(`${detail}assets/js/main.js`),
  { once: true },
);
