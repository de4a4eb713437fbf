// Draws every chart on the page, and starts the slider of a cost curve.

import { startSlider } from "./ceiling.js";
import { Figure } from "./figure.js";

const figures = [...document.querySelectorAll("figure.chart")].map((figure) => new Figure(figure));
const slider = document.getElementById("slider");
if (slider) startSlider(slider, figures);
