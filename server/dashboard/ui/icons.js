// Path data on a grid of 20 by 20.
export const ICONS = {
    plus: "M10 4v12M4 10h12",
    minus: "M4 10h12",
    fit: "M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4",
    play: "M6.5 4.5v11l9-5.5z",
    pause: "M6 4.5h1.5v11H6zM12.5 4.5H14v11h-1.5z",
    previous: "M12.5 5l-5 5 5 5",
    next: "M7.5 5l5 5-5 5",
    download: "M10 3v9.5M6 9l4 4 4-4M4 16.5h12",
    upload: "M10 13V3.5M6 7l4-4 4 4M4 16.5h12",
    stop: "M5.5 5.5h9v9h-9z",
    bin: "M4 6h12M8 6V3.5h4V6M5.5 6l.7 10.5h7.6L14.5 6",
    theme: "M10 3a7 7 0 100 14 7 7 0 000-14v14M10 6.5h4M10 10h6.5M10 13.5h4",
};
