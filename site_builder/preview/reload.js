// Reloads the page when the preview has a newer version of the site, and keeps the reader's place.
(() => {
  const page = document.currentScript.dataset;
  const placeKey = `preview-place:${location.pathname}`;
  // An error page neither takes nor gives a place, so the reader's outlasts it.
  const keepsPlace = !("failed" in page);
  const folds = () => [...document.querySelectorAll("details")];
  let reloading = false;

  function restorePlace() {
    const place = keepsPlace && JSON.parse(sessionStorage.getItem(placeKey));
    if (!place) return;
    sessionStorage.removeItem(placeKey);
    if (place.open.length === folds().length) {
      folds().forEach((fold, n) => (fold.open = place.open[n]));
    }
    const scroll = () => scrollTo({ top: place.top, behavior: "instant" });
    scroll();
    addEventListener("load", scroll);
  }

  function follow(version) {
    if (version === page.version || reloading) return;
    reloading = true;
    if (keepsPlace) {
      const place = { top: scrollY, open: folds().map((fold) => fold.open) };
      sessionStorage.setItem(placeKey, JSON.stringify(place));
    }
    location.reload();
  }

  // A browser opens only six connections to a server, so one tab listens for all.
  const tabs = new BroadcastChannel("preview");
  let latest = null;
  tabs.onmessage = ({ data }) => {
    if (data.version) follow(data.version);
    else if (latest) tabs.postMessage({ version: latest });
  };
  function listen() {
    new EventSource("/~preview/versions").onmessage = ({ data }) => {
      latest = data;
      tabs.postMessage({ version: latest });
      follow(latest);
    };
    return new Promise(() => {}); // holds the lock until the page is gone
  }
  navigator.locks.request("preview", listen);
  tabs.postMessage({}); // asks whether a save came while this page was loading
  restorePlace();
})();
