// Joins the page's controls to the player and the blind test.
const byId = id => document.getElementById(id);
const all = selector => [...document.querySelectorAll(selector)];

const buffers = all(".pcm").map(pcm => Player.decode(pcm.textContent, +pcm.dataset.rate, +pcm.dataset.channels));
const player = new Player(new AudioContext({ sampleRate: buffers[0].sampleRate }), buffers);
const names = all("#entries span").map(span => span.textContent);
let test = null;
let heardLetter = null;

function showPosition() {
  byId("position").value = player.position();
  byId("clock").textContent = `${player.position().toFixed(1)} / ${player.duration.toFixed(1)} s`;
}

function show() {
  // In a blind test nothing on the page may follow what is playing.
  const shown = test ? -1 : player.selected;
  all("#entries button").forEach((button, index) => button.setAttribute("aria-pressed", index === shown));
  all("tbody tr").forEach((row, index) => row.classList.toggle("heard", index === shown));
  all("figure").forEach((card, index) => card.classList.toggle("heard", index === shown));
  [..."abx"].forEach(letter => byId(`hear-${letter}`).setAttribute("aria-pressed", letter === heardLetter));
  all("select").forEach(select => select.disabled = test !== null);
  byId("entries").hidden = test !== null;
  byId("blind").hidden = test === null;
  byId("trial").textContent = test ? `Trial ${test.answered + 1} of ${test.trials}` : "";
  byId("abx").textContent = test ? "Stop ABX" : "Start ABX";
  byId("play").textContent = player.playing ? "Pause" : "Play";
  showPosition();
}

function togglePlay() {
  if (player.playing) {
    player.pause();
  } else {
    player.context.resume();
    player.play();
  }
  show();
}

function hear(index) {
  if (test || index >= buffers.length) return;
  player.select(index);
  show();
}

function hearBlind(letter) {
  if (!test) return;
  heardLetter = letter;
  player.selectBlind(test[letter]);
  show();
}

function seek(seconds) {
  player.seek(seconds);
  showPosition();
}

function startTest() {
  const [a, b] = [byId("choice-a").selectedIndex, byId("choice-b").selectedIndex];
  byId("score").textContent = a === b ? "Choose two different entries." : "";
  if (a === b) return;
  test = new AbxTest(a, b, +byId("trials").value);
  hearBlind("a");
  if (!player.playing) togglePlay();
}

function endTest() {
  const percent = Number((100 * test.chance).toPrecision(2)).toLocaleString("en", { maximumFractionDigits: 7 });
  const verdict = !test.finished ? "The test was stopped early, so it proves nothing."
    : test.chance < 0.05 ? `Guessing does as well only ${percent} % of the time: you can tell them apart.`
    : `Guessing does as well ${percent} % of the time: that shows no difference.`;
  byId("score").textContent =
    `${names[test.a]} against ${names[test.b]}: ${test.correct} of ${test.answered} right. ${verdict}`;
  player.selectBlind(test.a);
  test = null;
  show();
}

function answer(letter) {
  test.answer(test[letter]);
  if (test.finished) endTest(); else hearBlind("a");
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
  const key = event.key.toLowerCase();
  if (key === " ") togglePlay();
  else if (key === "arrowleft") seek(player.position() - Math.min(2, player.duration / 10));
  else if (key === "arrowright") seek(player.position() + Math.min(2, player.duration / 10));
  else if (/^[1-9]$/.test(key)) hear(key - 1);
  else if (/^[abx]$/.test(key)) hearBlind(key);
  else return;
  event.preventDefault();
}

byId("position").max = player.duration;
byId("choice-b").selectedIndex = 1;
byId("play").onclick = togglePlay;
byId("position").oninput = event => seek(Math.min(+event.target.value, player.duration - 0.001));
byId("abx").onclick = () => test ? endTest() : startTest();
all("#entries button").forEach((button, index) => button.onclick = () => hear(index));
all("figure").forEach((card, index) => card.onclick = () => hear(index));
[..."abx"].forEach(letter => byId(`hear-${letter}`).onclick = () => hearBlind(letter));
[..."ab"].forEach(letter => byId(`answer-${letter}`).onclick = () => answer(letter));
document.addEventListener("keydown", onKey);

// Space would also press the button that was clicked last, and so answer a trial unasked.
document.addEventListener("keyup", event => {
  if (event.key === " " && event.target instanceof HTMLButtonElement) event.preventDefault();
});
setInterval(showPosition, 50);
show();
