// SPDX-License-Identifier: GPL-2.0-only
// The operator's page: it polls api/axes and shows the answer. Labels and recipe names are only
// ever inserted as text, so that they cannot act as HTML.
"use strict";

/**
 * @typedef {{value: number, tolerance: number, unit: string, distance: ?number,
 *	in_position: boolean}} Target
 * @typedef {{label: string, position: ?number, unit: ?string, decimals: number, fault: string,
 *	advice: ?string, warning: boolean, past_limit: boolean, target: ?Target}} Axis
 * @typedef {{name: ?string, ready: boolean, axes: number, in_position: number}} Recipe
 */

const POLL_MS = 100;
// An answer is shown for at most this long. The time counts from when the request was sent, so
// that a late answer cannot pass for a fresh one.
const FRESH_MS = 800;
const LONG_READOUT = 9;
const TOKEN_KEY = "sikod-token";

/** @type {Record<string, string>} */
const FAULT_WORDS = {
	"no-reply": "The sensor does not answer",
	"corrupt": "The signal is disturbed",
	"wrong-device": "The wrong sensor is fitted",
	"tape-distance": "The sensor is off its tape",
	"sensor-error": "The sensor reports an error",
	"line-high": "The encoder's line is dead",
	"line-low": "The encoder's line is dead",
	"jump": "The position has jumped",
	"starting": "The encoder is starting",
	"uncalibrated": "Not calibrated",
	"gone": "Not connected",
	"stale": "No fresh position",
};

/** @param {string} selector @param {ParentNode} within */
function element(selector, within = document) {
	return /** @type {HTMLElement} */ (within.querySelector(selector));
}

/** A screen reader announces each change, so an unchanged text is left alone.
 * @param {string} selector @param {string} text @param {ParentNode} within */
function put(selector, text, within = document) {
	if (element(selector, within).textContent !== text)
		element(selector, within).textContent = text;
}

/** Return the marker's place on the bar. The middle tenth of the bar is the tolerance. Outside it
 * the scale is logarithmic: each further tenth stands for ten times the distance.
 * @param {number} distance @param {Target} target */
function markerPercent(distance, target) {
	const ratio = distance && Math.abs(distance) / target.tolerance;
	const offset = target.in_position ? 5 * Math.min(ratio, 1) :
		Math.min(49, 6 + 10 * Math.log10(Math.max(ratio, 1)));

	return 50 - Math.sign(distance) * offset;
}

/** @param {HTMLElement} card @param {Axis} axis @param {Target} target */
function showGuide(card, axis, target) {
	const distance = target.distance;
	const marker = element(".marker", card);

	put(".target", `Target ${Number(target.value.toPrecision(8))} ${target.unit}`, card);
	marker.hidden = distance === null;
	if (distance === null) {
		put(".arrow", "", card);
		put(".distance", "", card);
		return;
	}

	marker.style.left = `${markerPercent(distance, target)}%`;
	put(".arrow", target.in_position ? "✓" : distance > 0 ? "▶" : "◀", card);
	put(".distance", target.in_position ? "In position" :
		`${distance > 0 ? "+" : "−"}${Math.abs(distance).toFixed(axis.decimals)} ${target.unit}`,
	card);
}

/** @param {HTMLElement} card @param {Axis} axis */
function showAxis(card, axis) {
	const position = axis.position === null ? "" : axis.position.toFixed(axis.decimals);
	const target = axis.target;
	const state = !position ? "faulty" : !target ? "" : target.in_position ? "reached" : "moving";

	card.className = `axis ${state}`;
	put(".label", axis.label, card);
	put(".alarm", axis.past_limit ? "Past a limit" : axis.warning ? "Warning" : "", card);
	put(".position", position, card);
	put(".unit", axis.unit || "", card);
	element(".readout", card).classList.toggle("long", position.length > LONG_READOUT);
	put(".fault", position ? "" : FAULT_WORDS[axis.fault] || "No position", card);
	put(".advice", axis.advice || "", card);
	element(".guide", card).hidden = !target;
	if (target)
		showGuide(card, axis, target);
}

/** @param {string} state @param {string} text */
function showSign(state, text) {
	element("#sign").className = state;
	element("#sign").hidden = !text;
	put("#sign", text);
}

/** @param {{recipe: Recipe, axes: Axis[], may_choose_recipe: boolean}} answer */
function show({ recipe, axes, may_choose_recipe }) {
	const cards = element("#axes");
	const template = /** @type {HTMLTemplateElement} */ (element("#card"));

	if (cards.children.length !== axes.length) {
		cards.textContent = "";
		cards.append(...axes.map(() => template.content.cloneNode(true)));
	}
	axes.forEach((axis, i) => showAxis(/** @type {HTMLElement} */ (cards.children[i]), axis));

	put("#recipe", recipe.name === null ? "No recipe" : recipe.name);
	element("#change").hidden = !may_choose_recipe;
	if (recipe.ready)
		showSign("ready", "✓ Ready");
	else
		showSign("", recipe.axes ? `Not ready: ${recipe.axes - recipe.in_position} to go` : "");
}

function showNothing() {
	put("#axes", "");
	put("#recipe", "");
	showSign("lost", "No connection");
}

let expiry = 0;

async function poll() {
	const askedAt = performance.now();
	const request = new AbortController();
	const timeout = setTimeout(() => request.abort(), FRESH_MS);

	try {
		const answer = await (await fetch("api/axes", { signal: request.signal })).json();
		const freshFor = askedAt + FRESH_MS - performance.now();

		if (freshFor > 0 && !document.hidden) {
			clearTimeout(expiry);
			expiry = setTimeout(showNothing, freshFor);
			show(answer);
		}
	} catch (error) {
		showNothing();
	}
	clearTimeout(timeout);
	setTimeout(poll, POLL_MS);
}

const tokenInput = /** @type {HTMLInputElement} */ (element("#token"));
const nameList = /** @type {HTMLSelectElement} */ (element("#names"));

/** @param {boolean} isUnlocked */
function showChooser(isUnlocked) {
	element("#token-field").hidden = isUnlocked;
	element("#names-field").hidden = !isUnlocked;
	put("#submit", isUnlocked ? "Load" : "Unlock");
}

/** Return the response, or show why it was refused and return null.
 * @param {string} path @param {RequestInit} options */
async function askWithToken(path, options) {
	try {
		const response = await fetch(path,
			{ ...options, headers: { Authorization: `Bearer ${tokenInput.value.trim()}` } });

		put("#refusal", response.ok ? "" : await response.text());
		if (response.status === 401)
			showChooser(false);
		return response.ok ? response : null;
	} catch (error) {
		put("#refusal", "The request did not reach the machine.");
		return null;
	}
}

async function listRecipes() {
	const response = await askWithToken("api/recipes", {});
	const active = element("#recipe").textContent;

	if (!response)
		return;
	sessionStorage.setItem(TOKEN_KEY, tokenInput.value);
	nameList.textContent = "";
	for (const name of await response.json())
		nameList.add(new Option(name, name, false, name === active));
	showChooser(true);
}

async function loadRecipe() {
	if (await askWithToken("api/recipe", { method: "POST", body: nameList.value }))
		element("#chooser").hidden = true;
}

element("#change").addEventListener("click", () => {
	element("#chooser").hidden = !element("#chooser").hidden;
	if (!element("#chooser").hidden && tokenInput.value)
		listRecipes();
});
element("#chooser").addEventListener("submit", event => {
	event.preventDefault();
	if (element("#names-field").hidden)
		listRecipes();
	else
		loadRecipe();
});
// A tablet that wakes up must not show the numbers from before its sleep.
document.addEventListener("visibilitychange", showNothing);

tokenInput.value = sessionStorage.getItem(TOKEN_KEY) || "";
poll();
